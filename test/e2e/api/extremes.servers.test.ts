// What the largest requests are answered. How long they take is for the benchmark.
import { join } from 'node:path';
import { schema } from '../../../adapters/graphql/schema.ts';
import { accents, extremeRequests } from '../../support/extremes.js';
import { startGatehouse } from '../../support/gatehouse.ts';
import { KNOWN, secretOf, seedHeavyData, sentBy } from '../../support/heavy-data.js';
import { tempFolder } from '../../support/processes.ts';
import { range } from '../../support/range.js';
import { rawRequest } from '../../support/raw-http.js';

let folder;
let server;
beforeAll(async () => {
  folder = await tempFolder();
  server = await startGatehouse({ store: `sqlite:${join(folder.path, 'heavy.db')}`, failuresPerAddress: 1e6 });
  await seedHeavyData(server.deps.store, 1);
});
afterAll(async () => {
  await server.close();
  await folder.remove();
});

const as = (userId) => server.client({ cookie: `SESSION=${secretOf(userId)}` });
const aliased = (count, field) => range(count, (i) => `a${i}: ${field}`).join(' ');
const colleagues = (count) => ({ ids: range(count, () => 'colleague') });
const byIds = (fields) => `query($ids: [ID!]!) { ${fields} }`;
const LOOK_UP = 'usersByIds(userIds: $ids)';

test.each(
  [
    [
      'a long text',
      'query($id: ID) { sessions(userId: $id) { hasMore } }',
      { id: accents(50_000) },
      'longer than 1024 characters',
    ],
    ['a long text in a list', byIds(`${LOOK_UP} { name }`), { ids: [accents(1024)] }, 'longer than 1024 characters'],
    [
      'a long text in an object',
      'query($s: SubjectInput) { grants(subject: $s) { hasMore } }',
      { s: { group: accents(1024) } },
      'longer than 1024 characters',
    ],
    [
      'a padded scope',
      'query($s: Scope!) { can(permission: "ViewConfig", on: $s) }',
      { s: { env: `${' '.repeat(1024)}PRO` } },
      'longer than 256 characters',
    ],
    ['many ids under aliases', byIds(aliased(30, `${LOOK_UP} { groups }`)), colleagues(1000), '5,000 ids'],
    [
      'many characters in all',
      byIds(`${LOOK_UP} { name }`),
      { ids: range(1000, () => accents(300)) },
      '200,000 characters',
    ],
    ['a large answer', byIds(`${LOOK_UP} { ${aliased(6, 'groups')} }`), colleagues(1000), '500,000 values'],
    ['a long alias', `{ ${'k'.repeat(257)}: me { name } }`, {}, '256 characters'],
    ['a long list', byIds(`${LOOK_UP} { name }`), colleagues(2001), 'At most 1000 items'],
    ['many values', '{ me { name } }', { a: range(61_000, () => 1) }, '60,000 brackets and separators'],
    ['many variables', '{ me { name } }', Object.fromEntries(range(2001, (i) => [`v${i}`, 1])), '2000 variables'],
    ['many arguments', `{ me(${aliased(33, 1)}) { name } }`, {}, '32 arguments'],
    ['a wide scope', `{ can(permission: "a", on: { ${aliased(33, 1)} }) }`, {}, '32 fields'],
    ['large repeats', `{ ${`usersByIds(userIds: [${range(200, String)}]) { name } `.repeat(2)} }`, {}, '200 values'],
    ['introspection under aliases', `{ ${aliased(4, '__schema { description }')} }`, {}, '3 aliases'],
    ['deep nesting', `{ can(permission: "a", on: ${'['.repeat(50)}${']'.repeat(50)}) }`, {}, '50 levels'],
  ].map(([name, query, variables, limit]) => ({ name, query, variables, limit })),
)('$name is refused, and the limit named', async ({ query, variables, limit }) => {
  const { code, errors, data } = await as('plain').graphql(query, variables);
  expect([code, errors[0].message, data ?? null]).toEqual(['BAD_USER_INPUT', expect.stringContaining(limit), null]);
});

test('a long Accept header is refused, and the limit named', async () => {
  const { status, body } = await rawRequest(server.url, '/graphql?query={me{name}}', {
    headers: { accept: 'a/b,'.repeat(129) },
  });
  expect([status, body]).toEqual([400, expect.stringContaining('at most 512 characters')]);
});

test('long texts in an answer count too', async () => {
  const { errors } = await as('boss').graphql(`{ audit(limit: 500) { items { ${aliased(30, 'after')} } } }`);
  expect(errors).toMatchObject([{ message: expect.stringContaining('16,000,000 characters') }]);
});

test('a large answer within the limits is whole and in order', async () => {
  const ids = range(1000, (i) => `crowd${i}`);
  const data = await as('plain').data(byIds(aliased(5, `${LOOK_UP} { userId name email enabled source groups }`)), {
    ids,
  });
  for (const users of Object.values<any>(data)) {
    expect(users.map(({ userId, groups }) => [userId, groups.length])).toEqual(ids.map((id) => [id, 10]));
  }
  expect(Object.keys(data)).toEqual(['a0', 'a1', 'a2', 'a3', 'a4']);
});

test('a large answer keeps its errors, the first time and when its query is known', async () => {
  const query = `{ audit(limit: 500) { items { before after } } group(name: "a b:") { name } }`;
  for (let i = 0; i < 2; i++) {
    const { data, errors } = await as('boss').graphql(query);
    expect(errors).toMatchObject([{ path: ['group'], extensions: { code: 'BAD_USER_INPUT' } }]);
    expect([data.group, data.audit.items.length, data.audit.items[499].after.groups.length]).toEqual([null, 500, 100]);
  }
});

test('a refused value that looks like a message is not repeated', async () => {
  const n = 'cannot represent '.repeat(12_000);
  const { errors } = await server.client().graphql('query($n: Int) { groups(limit: $n) { hasMore } }', { n });
  expect(errors).toMatchObject([
    { message: 'Variable "$n" got invalid value; Int cannot represent non-integer value' },
  ]);
});

// Last, since these may change the data.
test('no extreme request to any field or route is a fault, or has an answer past the limit', async () => {
  const routes = server.http.routes.filter((route) => /^(GET|POST|PUT) /.test(route));
  const served = new Set();
  for (const request of extremeRequests({ schema, routes, known: KNOWN, seed: 1, count: 2 })) {
    const { name, path, ...options } = sentBy('boss', request);
    const { status, body } = await rawRequest(server.url, path, options).catch((error) => {
      return ['EPIPE', 'ECONNRESET'].includes(error.code)
        ? { status: 413, body: '' }
        : Promise.reject(new Error(`${name} ${path.slice(0, 200)}: ${error.message}`));
    });
    expect([name, status < 500, body.length < 20_000_000]).toEqual([name, true, true]);
    if (body.startsWith('{"data":{')) served.add(name);
  }
  // Or the requests would all be turned away before they reached any work.
  expect(served.size).toBeGreaterThan(25);
}, 120_000);

import { join } from 'node:path';
import fc from 'fast-check';
import { getNamedType, getNullableType, isInputObjectType, isListType, isNonNullType, isObjectType } from 'graphql';
import { schema } from '../../../adapters/graphql/schema.ts';
import { serveCli } from '../../support/cli.ts';
import { basic, Client } from '../../support/client.ts';
import { ADMIN_PASSWORD } from '../../support/gatehouse.ts';
import { rawRequest } from '../../support/raw-http.js';
import { atEnd, ownFolder, ownServer } from '../../support/running.ts';

const RUNS = { seed: 2, numRuns: 300, endOnFailure: true };
const authorization = basic('apollo', ADMIN_PASSWORD);

// On SQLite, whose driver and text index refuse more than the in-memory store does.
const junkServer = async () =>
  ownServer({
    store: `sqlite:${join(await ownFolder(), 'junk.db')}`,
    trustedProxies: 'loopback',
    failuresPerAccount: 1e6,
    failuresPerAddress: 1e6,
  });

const word = fc.oneof(
  fc.constantFrom(
    '',
    ' ',
    '\0',
    'a\0bc',
    '\ud800',
    '"',
    'a" OR "',
    '%',
    '\\',
    '__proto__',
    'constructor',
    '$ne',
    '-1',
    '1e99',
    'x'.repeat(3000),
  ),
  fc.constantFrom(
    'ann',
    'ops',
    'everyone',
    'ldap:a',
    'service:a',
    'local',
    'Viewer',
    'ViewConfig',
    'ROLE_user',
    'a key to the gate',
  ),
  fc.string({ unit: 'binary' }),
);
const key = fc.constantFrom(
  ...'username password email enabled keyword limit offset isCreate rd lang query variables extensions operationName permission app env __proto__ toString'.split(
    ' ',
  ),
);
const anything = fc.oneof(
  word,
  fc.jsonValue({ maxDepth: 2 }),
  fc.dictionary(key, fc.oneof(word, fc.jsonValue({ maxDepth: 1 }))),
);
const fields = fc.array(fc.tuple(key, word), { maxLength: 4 }).map((pairs) => new URLSearchParams(pairs).toString());

test('junk sent to any route is never a 500', async () => {
  const { url, http } = await junkServer();
  const headerValue = fc.oneof(
    fc.string(),
    fc.constantFrom(
      'text/html',
      'application/json',
      '%',
      '::',
      '[::1',
      'Basic AA==',
      'Bearer a',
      'SESSION=%',
      'GATEHOUSE_LANG=%00',
    ),
  );
  const header = fc.constantFrom(
    ...'accept accept-language authorization content-type cookie origin x-forwarded-for x-forwarded-host x-original-url'.split(
      ' ',
    ),
  );
  const request = fc.record({
    route: fc.constantFrom(...http.routes.filter((route) => !route.includes('/openapi/*'))),
    part: fc.oneof(
      fc.constantFrom('%', '%00', '%ff', '..', '%2e%2e%2f'),
      word.map((text) => encodeURIComponent(text.toWellFormed())),
    ),
    query: fields,
    headers: fc.dictionary(header, headerValue, { maxKeys: 2 }),
    content: fc.oneof(
      fc.tuple(
        fc.constant('application/json'),
        fc.oneof(
          word,
          anything.map((value) => JSON.stringify(value)),
        ),
      ),
      fc.tuple(fc.constant('application/x-www-form-urlencoded'), fields),
    ),
  });
  const statuses = new Set();
  await fc.assert(
    fc.asyncProperty(request, async ({ route, part, query, headers, content: [type, body] }) => {
      const [method, pattern] = route.split(' ');
      const path = `${pattern.replace(/:\w+|\*/, () => part)}?${query}`;
      const response = await rawRequest(url, path, {
        method,
        body,
        headers: { authorization, 'content-type': type, ...headers },
      });
      statuses.add(response.status);
      expect(response.status).toBeLessThan(500);
    }),
    RUNS,
  );
  expect([...statuses]).toEqual(expect.arrayContaining([200, 302, 400, 401]));
});

/** Mostly of the right type, so that it gets past GraphQL to the use cases. */
function valueFor(wrapped) {
  const type = getNullableType(wrapped);
  const scalars = {
    Int: fc.oneof(fc.nat(20), fc.integer()),
    Boolean: fc.boolean(),
    DateTime: fc.date({ noInvalidDate: true }).map((date) => date.toISOString()),
    Scope: fc.oneof(fc.record({ app: word }), anything),
  };
  let typed = scalars[type.name] ?? word;
  if (isListType(type)) typed = fc.array(valueFor(type.ofType), { maxLength: 3 });
  if (isInputObjectType(type)) typed = valuesFor(Object.values(type.getFields()));
  const leftOut = { weight: isNonNullType(wrapped) ? 0 : 30, arbitrary: fc.constantFrom(undefined, undefined, null) };
  return fc.oneof({ weight: 20, arbitrary: typed }, leftOut, { weight: 1, arbitrary: anything });
}

const valuesFor = (parts) => fc.record(Object.fromEntries(parts.map(({ name, type }) => [name, valueFor(type)])));

test('junk given to any GraphQL field is never an internal error', async () => {
  const client = (await junkServer()).client({ authorization });
  const operations = [schema.getQueryType(), schema.getMutationType()].flatMap((root) =>
    Object.values(root.getFields())
      .filter(({ args }) => args.length > 0)
      .map(({ name, args, type }) => {
        const declared = args.map((arg) => `$${arg.name}: ${arg.type}`);
        const passed = args.map((arg) => `${arg.name}: $${arg.name}`);
        const selection = isObjectType(getNamedType(type)) ? '{ __typename }' : '';
        const query = `${root.name.toLowerCase()}(${declared}) { ${name}(${passed}) ${selection} }`;
        return fc.tuple(fc.constant(query), valuesFor(args));
      }),
  );
  const codes = new Set();
  await fc.assert(
    fc.asyncProperty(fc.oneof(...operations), async ([query, variables]) => {
      const { status, code } = await client.graphql(query, variables);
      codes.add(code ?? 'OK');
      expect(status).toBeLessThan(500);
    }),
    RUNS,
  );
  expect([...codes]).toEqual(expect.arrayContaining(['OK', 'BAD_USER_INPUT', 'NOT_FOUND']));
  expect(codes).not.toContain('INTERNAL_SERVER_ERROR');
});

test('a password, however badly sent, reaches no answer, log or audit entry', async () => {
  const SECRET = '9041736258';
  const server = await serveCli({
    env: {
      GATEHOUSE_STORE: 'memory:',
      GATEHOUSE_LOG_LEVEL: 'debug',
      GATEHOUSE_ADMIN_PASSWORD: SECRET,
      GATEHOUSE_BCRYPT_COST: '4',
    },
  });
  atEnd(server.stop);
  const admin = await new Client(server.url).signIn('apollo', SECRET);
  const graphql = (query, variables?) => ['/graphql', { json: { query, variables } }];
  const signIn = (password) => graphql(`mutation { signIn(username: "apollo", ${password}) { userId } }`);
  const create = (input) =>
    graphql('mutation($input: UserInput!) { createOrUpdateUser(input: $input) { userId } }', { input });
  const brokenJson = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: `{"password":x${SECRET}}`,
  };
  const requests = [
    ...[`password: ${SECRET}`, `password: x${SECRET}`, `password "${SECRET}"`, `password: ["${SECRET}"]`].map(signIn),
    ...[`password: "\\u{${SECRET}}"`, `password: "a" ${SECRET}`, `password: "x${SECRET}"`].map(signIn),
    graphql(`mutation { createOrUpdateUser(input: [{ username: "a", password: "${SECRET}" }]) { userId } }`),
    create({ password: SECRET }),
    create({ username: 'ann', pasword: `; ${SECRET}; ` }),
    create({ username: 'ann', password: Number(SECRET) }),
    create({ username: 'ann', password: [`a; ${SECRET}`] }),
    create({ username: 'ann', password: SECRET.repeat(8) }),
    create({ username: 'ann', password: SECRET }),
    [`/graphql?query={me{userId}}&variables=x${SECRET}`],
    ['/graphql', brokenJson],
    ['/users', brokenJson],
    ['/users', { json: { username: 'ann', password: Number(SECRET) } }],
    ['/signin', { form: { username: SECRET, password: 'in the wrong field' } }],
    [`/signin?username=apollo&password=${SECRET}`],
    ['/user', { headers: { authorization: basic('ghost', SECRET) } }],
    graphql('{ audit(limit: 500) { items { actor target before after } } }'),
  ];
  let answer = '';
  for (const [path, options] of requests) {
    const response = await admin.request(path, options);
    answer = await response.text();
    expect(response.status).toBeLessThan(500);
    expect(answer).not.toContain(SECRET);
  }
  expect(answer).toContain('wrong password');
  expect(answer).not.toContain('$2b$');
  const { stdout, stderr } = await server.stop();
  expect(stderr).toContain('/signin');
  for (const secret of [SECRET, admin.cookies.get('SESSION')]) expect(stdout + stderr).not.toContain(secret);
});

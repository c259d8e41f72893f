import { jest } from '@jest/globals';
import { trustedCall } from '../../../application/use-case/call.ts';
import { numbered } from '../../support/access.ts';
import { startGatehouse, TestClock } from '../../support/gatehouse.ts';

const USERS = numbered('user', 1000);
const SERVICES = numbered('svc', 30);

let server;
let admin;
let portal;
let spies;

beforeAll(async () => {
  // The clock stands still, so that no session or token is due to be touched.
  server = await startGatehouse({ overrides: { Clock: new TestClock() } });
  [admin, portal] = [await server.admin(), await server.newUser('portal')];
  const { useCases, deps } = server;
  const shell = trustedCall('(shell)');
  // A page of one then holds ann rather than apollo, for whom no grant is read.
  await deps.accountWriter.createMany(
    ['ann', ...USERS].map((userId) => ({ userId })),
    shell,
  );
  await useCases.grantRole({ to: { user: 'portal' }, role: 'CheckAccess', on: {} }, shell);
  await useCases.grantRole({ to: { group: 'everyone' }, role: 'Viewer', on: { env: 'DEV' } }, shell);
  for (const name of ['of1', 'of1000']) await useCases.createGroup({ name }, shell);
  for (const name of SERVICES) {
    await useCases.createService({ name }, shell);
    await useCases.grantRole({ to: { service: name }, role: 'Viewer', on: { env: 'DEV' } }, shell);
  }
  spies = Object.values<any>(deps.store)
    .filter((port) => typeof port === 'object')
    .flatMap((port) => Object.keys(port).map((method) => jest.spyOn(port, method)));
});
afterAll(() => server.close());

/** `ask` sends one request of the given size, and returns how many right answers it got. */
async function expectSameCount(ask, most) {
  const counts = [];
  for (const size of [1, most]) {
    jest.clearAllMocks();
    expect(await ask(size)).toBe(size);
    counts.push(spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0));
  }
  expect(counts[0]).toBeGreaterThan(2);
  expect(counts[1]).toBe(counts[0]);
}

test.each(['portal', 'user1', 'service:svc1'])('1,000 questions about %s take the queries of one', (userId) =>
  expectSameCount(async (size) => {
    const questions = numbered('app', size).map((app) => ({ permission: 'ViewConfig', on: { app, env: 'DEV' } }));
    const query =
      'query($questions: [Question!]!, $userId: ID) { check(questions: $questions, userId: $userId) { allowed } }';
    return (await portal.data(query, { questions, userId })).check.filter((it) => it.allowed).length;
  }, 1000),
);

test.each([
  ['the caller', () => '', true],
  ['other users', (i) => `userId: "user${i}"`, true],
  ['unknown users', (i) => `userId: "nobody${i}"`, false],
  ['services', (i) => `userId: "service:svc${i}"`, true],
])('30 aliased questions about %s take the queries of one', (_, about, expected) =>
  expectSameCount(async (size) => {
    const fields = numbered('a', size).map(
      (name, i) => `${name}: can(permission: "ViewConfig", on: {app: "${name}", env: "DEV"} ${about(i)})`,
    );
    return Object.values(await portal.data(`{ ${fields.join(' ')} }`)).filter((answer) => answer === expected).length;
  }, 30),
);

test('1,000 user ids take the queries of one', () =>
  expectSameCount(async (size) => {
    const query = 'query($ids: [ID!]!) { usersByIds(userIds: $ids) { userId groups } }';
    return (await portal.data(query, { ids: USERS.slice(0, size) })).usersByIds.length;
  }, 1000));

test('1,000 members are added and removed with the queries of one', async () => {
  for (const change of ['addGroupMembers', 'removeGroupMembers']) {
    await expectSameCount(async (size) => {
      const query = `mutation($ids: [ID!]!) { ${change}(group: "of${size}", userIds: $ids) { name } }`;
      await admin.data(query, { ids: USERS.slice(0, size) });
      const [{ before, after }] = (await admin.data('{ audit { items { before after } } }')).audit.items;
      return (before ?? after).members.length;
    }, 1000);
  }
});

test.each(['whoCan(permission: "ViewConfig", on: {env: "DEV"}', 'groupMembers(group: "everyone"'])(
  '500 people from %s) take the queries of one',
  (field) =>
    expectSameCount(
      async (size) =>
        (await portal.data(`{ page: ${field}, limit: ${size}) { items { __typename } } }`)).page.items.length,
      500,
    ),
);

test('services are found when there are more than a page of them', async () => {
  for (const name of numbered('a', 500)) await server.useCases.createService({ name }, trustedCall('(shell)'));
  const ask = (name) => `${name}: can(permission: "ViewConfig", on: {env: "DEV"}, userId: "service:${name}")`;
  expect(await portal.data(`{ ${['svc1', 'a1', 'zed'].map(ask).join(' ')} }`)).toEqual({
    svc1: true,
    a1: false,
    zed: false,
  });
});

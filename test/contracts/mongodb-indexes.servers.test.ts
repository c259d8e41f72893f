// How much each query reads, by the server's own count of the keys and documents that it examined.

import { MongoClient } from 'mongodb';
import { openMongoStore } from '../../adapters/stores/mongodb/mongodb-store.ts';
import { openTestCore } from '../support/core.ts';
import { eventually } from '../support/eventually.ts';
import { startOwnMongo } from '../support/mongodb.ts';
import { atEnd } from '../support/running.ts';
import { KEYED_CALLS } from './keyed-calls.ts';
import { aGrant, anAccount, anEntry, aSession, aToken, NOW, times } from './records.ts';

const MANY = 5000;
const PAGE = { offset: 0, limit: 10 };

let mongo;
let url;
let client;
let core;
beforeAll(async () => {
  mongo = await startOwnMongo();
  url = mongo.url();
  client = new MongoClient(url);
  core = await openTestCore({ store: url, storeTimeout: '60s' });
  // As a server's start does, or the first search would.
  await core.deps.factMigration.finished();
  const store = core.deps.store;
  const [ops, staff] = ['ops', 'staff'].map((name) => ({ uid: name, name }));
  const people = times(MANY, (i) => {
    const userId = `user${String((i * 7919) % MANY).padStart(4, '0')}`;
    const name = i === 77 ? '王赟翀' : i % 10 ? '张伟' : 'Anna Smith';
    return anAccount(userId, { name, email: `${userId}@example.com`, groups: i ? [staff] : [ops, staff] });
  });
  await store.users.insert(people);
  await store.groups.insert([ops, staff].map((group) => ({ ...group, manager: null, createdAt: NOW })));
  await store.grants.insert([
    ...people.map(({ uid, userId }) =>
      aGrant({ subject: { kind: 'user', uid, name: userId }, role: 'Viewer', scope: { app: 'wiki', env: 'PRO' } }),
    ),
    ...times(MANY, (i) =>
      aGrant({ subject: { kind: 'group', ...ops }, role: 'Master', scope: { app: 'big', namespace: `n${i}` } }),
    ),
    aGrant({ subject: { kind: 'group', ...staff }, role: 'Viewer', scope: { app: 'intranet' } }),
  ]);
  await store.audit.insert([
    ...times(MANY, () => anEntry({ actor: 'ann', target: 'x', kind: 'signin.succeeded' })),
    ...times(MANY, () => anEntry({ actor: 'x', target: 'bob', kind: 'user.deleted' })),
    ...times(MANY, () =>
      anEntry({ kind: 'group.members_added', targetType: 'group', target: 'staff', after: { members: ['y'] } }),
    ),
    anEntry({ actor: 'ann', target: 'bob', kind: 'grant.created' }),
    anEntry({ actor: 'ann', target: 'cat', kind: 'user.deleted' }),
  ]);
  await store.tokens.insert(times(200, () => aToken({ expiresAt: NOW + 1 })));
  await Promise.all(times(200, () => store.sessions.insert(aSession({ expiresAt: NOW + 1 }))));
}, 180_000);
afterAll(async () => {
  await core?.close();
  await client.close();
  await mongo.stop();
});

async function examinedBy(call, comment: unknown = { $ne: 'cache' }) {
  const db = client.db();
  await db.command({ profile: 2 });
  const result = await call().finally(() => db.command({ profile: 0 }));
  const operations = await db
    .collection('system.profile')
    .find({ keysExamined: { $exists: true }, 'command.comment': comment })
    .toArray();
  await db.collection('system.profile').drop();
  const sum = (field) => operations.reduce((total, operation) => total + operation[field], 0);
  return {
    result,
    most: Math.max(sum('keysExamined'), sum('docsExamined')),
    plans: operations.map((it) => it.planSummary),
  };
}

const search = (keyword) => ['searchUsers', { keyword, includeDisabled: false, ...PAGE }];
const question = { permission: 'ViewConfig', on: { app: 'big', env: 'PRO', cluster: 'c', namespace: 'n4321' } };

test.each([
  ['the audit log by actor and kind', 1, 3, 'searchAudit', { actor: 'ann', kind: 'user.deleted', ...PAGE }],
  ['the audit log by target and kind', 0, 3, 'searchAudit', { target: 'bob', kind: 'signin.succeeded', ...PAGE }],
  ['the audit log by actor and target', 1, 3, 'searchAudit', { actor: 'ann', target: 'bob', ...PAGE }],
  [
    'the audit log by all three, in a span',
    0,
    3,
    'searchAudit',
    { actor: 'ann', target: 'x', kind: 'user.deleted', from: 0, ...PAGE },
  ],
  ['the audit log about someone in 5,000 entries', 10, 20, 'searchAudit', { about: 'bob', ...PAGE }],
  [
    'the audit log by an app, with 5,000 changes of members',
    10,
    30,
    'searchAudit',
    { within: { app: 'intranet' }, ...PAGE },
  ],
  ['grants by an attribute and a role', 0, 3, 'listGrants', { within: { env: 'PRO' }, role: 'Master', ...PAGE }],
  ['grants by an attribute', 10, 12, 'listGrants', { within: { env: 'PRO' }, ...PAGE }],
  ['grants that name no app', 0, 3, 'listGrants', { within: { app: 'big' }, inherited: true, ...PAGE }],
  [
    'who can, of 5,000 holders',
    10,
    300,
    'whoCan',
    { permission: 'ViewConfig', on: { app: 'wiki', env: 'PRO' }, ...PAGE },
  ],
  [
    'who can, through a group of 5,000',
    10,
    150,
    'whoCan',
    { permission: 'ViewConfig', on: { app: 'intranet' }, ...PAGE },
  ],
  ['the members of a group of 5,000', 10, 15, 'listGroupMembers', { group: 'staff', ...PAGE }],
  [
    'a question for a group with 5,000 grants in the app',
    1,
    20,
    'checkAccess',
    { userId: 'user0000', questions: [question] },
  ],
  ['ten such questions', 10, 120, 'checkAccess', { userId: 'user0000', questions: times(10, () => question) }],
  [
    'the entitlements of its member, which are a page of grants and eleven such questions',
    10,
    12 + 11 * 12,
    'listEntitlements',
    { userId: 'user0000', ...PAGE },
  ],
  ['a search for an exact id', 1, 10, ...search('user4321')],
  ['a search for an email', 1, 10, ...search('USER4321@example.com')],
  ['a search for two rare characters', 1, 10, ...search('赟翀')],
  ['a search for what nobody has', 0, 10, ...search('qz')],
  ['a search for what everyone has', 10, 150, ...search('example')],
  ['a search for what a tenth have', 10, 700, ...search('anna')],
])('%s returns %d, and examines at most %d', async (_, length, limit, useCase, input) => {
  const { result, most } = await examinedBy(() => core.shell[useCase](input));
  expect(result.items ?? result.filter(({ allowed }) => allowed)).toHaveLength(length);
  expect(most).toBeLessThanOrEqual(limit);
});

test('filling the cache does not read all of a subject with 5,000 grants', async () => {
  const { grants, close } = await openMongoStore(url, { timeoutMs: 60_000 });
  atEnd(close);
  const askTwice = async () => {
    for (let i = 0; i < 2; i++) await grants.findCandidates(['group:ops'], ['app=none'], NOW);
    await eventually(() => client.db().collection('system.profile').findOne({ 'command.comment': 'cache' }));
  };
  const { most } = await examinedBy(askTwice, 'cache');
  expect(most).toBeGreaterThan(64);
  expect(most).toBeLessThan(200);
});

test.each(Object.entries(KEYED_CALLS))('%s goes through an index', async (_, call) => {
  const { result, most, plans } = await examinedBy(() => call(core.deps.store));
  expect(plans.length).toBeGreaterThan(0);
  expect(plans).not.toContain('COLLSCAN');
  expect(most).toBeLessThanOrEqual((result?.items?.length ?? 0) + 10);
});

import { unavailable } from '../../domain/errors.ts';
import { openTestCore, outcomeOf } from '../support/core.ts';

const INTERVAL_MS = 60_000;
const SHOP = { app: 'shop' };

let core;
let staff;
let lookUps;
let beforeAnswer;

beforeEach(async () => {
  staff = [{ source: 'corp', subjectId: 's1', userId: 'ann', groups: ['Staff'] }];
  lookUps = 0;
  beforeAnswer = async () => {};
  const named = (userId) => staff.find((it) => it.userId === userId) ?? null;
  const source = {
    name: 'corp',
    allowedGroups: ['Staff'],
    verifyPassword: async (username) => named(username),
    directory: { findByUserIds: async (userIds) => userIds.flatMap((userId) => named(userId) ?? []) },
    recheck: {
      intervalMs: INTERVAL_MS,
      async lookUp({ subjectId, userId }) {
        lookUps++;
        const answer = subjectId ? (staff.find((it) => it.subjectId === subjectId) ?? null) : named(userId);
        await beforeAnswer();
        return answer;
      },
    },
  };
  core = await openTestCore({ profiles: [source, 'auth'] });
});
afterEach(() => core.close());

const who = async (actor) => (await actor.getMe())?.userId ?? null;
const tokenOf = async (actor) => core.byToken((await actor.createToken({ name: 'script' })).secret);
const grant = (to) => core.admin.grantRole({ to, role: 'Viewer', on: SHOP });
const stored = (userId) => core.deps.users.findByUserId(userId);
async function can(userId) {
  const [decision] = await core.admin.checkAccess({ userId, questions: [{ permission: 'ViewConfig', on: SHOP }] });
  return decision.allowed;
}

test('asks once per interval, however many requests come at once', async () => {
  const ann = await core.signIn('ann');
  await who(ann);
  expect(lookUps).toBe(0);
  core.clock.advance(INTERVAL_MS);
  beforeAnswer = () => new Promise((resolve) => setImmediate(resolve));
  expect(await Promise.all([who(ann), who(ann), who(ann)])).toEqual(['ann', 'ann', 'ann']);
  await who(ann);
  expect(lookUps).toBe(1);
});

test.each([
  ['removed', () => []],
  ['out of the allowed groups', ([ann]) => [{ ...ann, groups: [] }]],
])('someone %s loses sessions and tokens, which their return does not bring back', async (_, change) => {
  const ann = await core.signIn('ann');
  const token = await tokenOf(ann);
  const before = staff;
  staff = change(staff);
  core.clock.advance(INTERVAL_MS);
  expect(await who(ann)).toBeNull();
  staff = before;
  expect(await who(await core.signIn('ann'))).toBe('ann');
  expect(await who(ann)).toBeNull();
  expect(await outcomeOf(token.getMe())).toBe('UNAUTHENTICATED');
});

test('an outage ends nothing', async () => {
  const ann = await core.signIn('ann');
  core.clock.advance(INTERVAL_MS);
  beforeAnswer = () => Promise.reject(unavailable('Down.'));
  expect(await outcomeOf(ann.getMe())).toBe('UNAVAILABLE');
  beforeAnswer = async () => {};
  expect(await who(ann)).toBe('ann');
});

test.each([
  ['disabled', () => core.admin.setUserEnabled({ userId: 'ann', enabled: false })],
  ['moved', () => core.admin.moveUser({ userId: 'ann', source: 'local' })],
  ['deleted', () => core.admin.deleteUser({ userId: 'ann' })],
])('an account %s while the source is being asked stays shut', async (_, revoke) => {
  const ann = await core.signIn('ann');
  core.clock.advance(INTERVAL_MS);
  beforeAnswer = revoke;
  expect(await who(ann)).toBeNull();
});

test("a late word of someone's removal does not touch the account's next holder", async () => {
  const first = await core.signIn('ann');
  staff = [{ ...staff[0], subjectId: 's2' }];
  core.clock.advance(INTERVAL_MS);
  let next;
  beforeAnswer = async () => {
    await core.admin.moveUser({ userId: 'ann', source: 'corp' });
    const session = await core.signIn('ann');
    next = [session, await tokenOf(session)];
  };
  expect(await who(first)).toBeNull();
  expect(await Promise.all(next.map(who))).toEqual(['ann', 'ann']);
});

test('a question about a newcomer uses their groups and stores nothing', async () => {
  await grant({ group: 'corp:Staff' });
  expect([await can('ann'), await stored('ann')]).toEqual([true, null]);
});

test('a question ties a waiting account only to someone who may enter', async () => {
  await grant({ user: 'ann' });
  staff[0].groups = [];
  expect([await can('ann'), (await stored('ann')).subjectId]).toEqual([false, null]);
  staff[0].groups = ['Staff'];
  expect([await can('ann'), (await stored('ann')).subjectId]).toEqual([true, 's1']);
});

test('an account made for the new name of someone who has one can do nothing', async () => {
  await core.signIn('ann');
  // The name gets its account while it is still somebody else's.
  staff.push({ ...staff[0], subjectId: 's2', userId: 'anna' });
  await grant({ user: 'anna' });
  staff = [{ ...staff[0], userId: 'anna' }];
  expect(await can('anna')).toBe(false);
});

test('nothing can be granted to the new name of someone who has an account', async () => {
  await core.signIn('ann');
  staff[0].userId = 'anna';
  expect(await outcomeOf(grant({ user: 'anna' }))).toBe('NOT_FOUND');
});

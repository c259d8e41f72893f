import { jest } from '@jest/globals';
import { unauthenticated, unavailable } from '../../domain/errors.ts';
import { PASSWORD } from '../support/basics.ts';
import { openTestCore, outcomeOf } from '../support/core.ts';

const MINUTE = 60_000;
const PAGE = { offset: 0, limit: 10 };
let core;
let ann;
beforeEach(async () => {
  core = await openTestCore({ sessionIdle: '30m', sessionMax: '1h' });
  ann = await core.newUser('ann');
});
afterEach(() => core.close());

const isIn = async (visitor) => (await visitor.getMe()) !== null;
const storedSessions = async () => core.deps.sessions.listByUser((await core.deps.accountManager.find('ann')).uid);

test('the secret has at least 128 bits and is stored only as a hash', async () => {
  expect(Buffer.from(ann.sessionSecret, 'base64url').length).toBeGreaterThanOrEqual(16);
  const [stored] = await storedSessions();
  expect(JSON.stringify(stored)).not.toContain(ann.sessionSecret);
  for (const sessionSecret of [stored.id, stored.secretHash])
    expect(await isIn(core.visitor({ sessionSecret }))).toBe(false);
});

test('signing in again ends the session that the browser had', async () => {
  const { sessionSecret } = await ann.signIn({ username: 'ann', password: PASSWORD, replaces: [ann.sessionSecret] });
  expect([await isIn(ann), await isIn(core.visitor({ sessionSecret }))]).toEqual([false, true]);
});

test('a session ends when idle, any request keeps it, and the sweep removes it', async () => {
  const idle = await core.signIn('ann');
  core.clock.advance(29 * MINUTE);
  expect(await isIn(ann)).toBe(true);
  core.clock.advance(MINUTE);
  expect([await isIn(ann), await isIn(idle)]).toEqual([true, false]);
  expect(await outcomeOf(idle.heartbeat())).toBe('UNAUTHENTICATED');
  await core.shell.removeExpired();
  expect(await storedSessions()).toHaveLength(1);
});

test('a heartbeat extends the idle limit, never the absolute one', async () => {
  const start = core.clock.now();
  const deadlines = [];
  for (let beats = 0; beats < 3; beats++) {
    core.clock.advance(19 * MINUTE);
    deadlines.push(((await ann.heartbeat()).session.expiresAt - start) / MINUTE);
  }
  expect(deadlines).toEqual([49, 60, 60]);
  core.clock.advance(3 * MINUTE);
  expect(await isIn(ann)).toBe(false);
});

test('a heartbeat handler that refuses ends the session, and one that is down does not', async () => {
  const heartbeat = jest.spyOn(core.deps.heartbeatHandler, 'heartbeat');
  heartbeat.mockRejectedValueOnce(unavailable('Down.')).mockRejectedValueOnce(unauthenticated());
  expect([await outcomeOf(ann.heartbeat()), await isIn(ann)]).toEqual(['UNAVAILABLE', true]);
  expect([await outcomeOf(ann.heartbeat()), await isIn(ann)]).toEqual(['UNAUTHENTICATED', false]);
});

test('users list their sessions and end one', async () => {
  core.clock.advance(1000);
  const phone = await core.signIn('ann', PASSWORD, '198.51.100.7');
  const { items } = await ann.listSessions(PAGE);
  expect(items).toMatchObject([{ address: '198.51.100.7', isCurrent: false }, { isCurrent: true }]);
  expect([await ann.endSession(items[0]), await ann.endSession(items[0])]).toEqual([true, false]);
  expect([await isIn(ann), await isIn(phone)]).toEqual([true, false]);
});

test('only a manager of users reaches another’s sessions', async () => {
  const bob = await core.newUser('bob');
  const [{ id }] = (await ann.listSessions(PAGE)).items;
  expect(await bob.endSession({ id })).toBe(false);
  for (const name of ['listSessions', 'endSession', 'endOtherSessions']) {
    expect(await outcomeOf(bob[name]({ userId: 'ann', id, ...PAGE }))).toBe('FORBIDDEN');
  }
  expect(await core.admin.endSession({ userId: 'ann', id })).toBe(true);
});

test('ending the others spares only the one that asks, and an earlier spared one no longer', async () => {
  const first = await core.signIn('ann');
  await first.endOtherSessions();
  expect([await isIn(ann), await isIn(first)]).toEqual([false, true]);
  const second = await core.signIn('ann');
  await second.endOtherSessions();
  expect([await isIn(first), await isIn(second)]).toEqual([false, true]);
});

test.each([
  ['setUserEnabled', { enabled: false }],
  ['saveUser', { enabled: false }],
  ['saveUser', { password: 'another key to the gate' }],
  ['endOtherSessions', {}],
  ['deleteUser', {}],
])('%s %j ends the sessions for good, even if their records stay', async (name, input) => {
  jest.spyOn(core.deps.sessions, 'removeBeforeEpoch').mockResolvedValue(undefined);
  await core.admin[name]({ userId: 'ann', ...input });
  await outcomeOf(core.admin.setUserEnabled({ userId: 'ann', enabled: true }));
  expect([await isIn(ann), await isIn(core.admin)]).toEqual([false, true]);
});

test('a new name or email ends none', async () => {
  await core.admin.saveUser({ userId: 'ann', name: 'Ann', email: 'ann@example.com' });
  expect(await isIn(ann)).toBe(true);
});

test('signing out ends the session before the logout handler runs', async () => {
  jest.spyOn(core.deps.logoutHandler, 'logout').mockImplementation(async () => ({ redirectTo: `/${await isIn(ann)}` }));
  expect(await ann.signOut({ sessionSecrets: [ann.sessionSecret] })).toEqual({ redirectTo: '/false' });
});

test('a store that is down is unavailable, not a wrong password or nobody', async () => {
  for (const name of ['findByUserId', 'findByUid']) {
    jest.spyOn(core.deps.users, name).mockRejectedValue(unavailable('Down.'));
  }
  expect([await outcomeOf(core.signIn('ann')), await outcomeOf(ann.getMe())]).toEqual(['UNAVAILABLE', 'UNAVAILABLE']);
});

import { jest } from '@jest/globals';
import { PASSWORD } from '../support/basics.ts';
import { openTestCore, outcomeOf } from '../support/core.ts';

const STRANGER = '203.0.113.9';
let core;
let ann;
beforeEach(async () => {
  core = await openTestCore({ bcryptThreads: 1 });
  ann = await core.newUser('ann');
});
afterEach(() => core.close());

const guess = (username, password, address = STRANGER) => outcomeOf(core.signIn(username, password, address));
const times = (count, make) => Promise.all(Array.from({ length: count }, (_, i) => make(i)));

test.each(['ann', 'ghost'])('after ten failures %s is refused, unchecked, until the window ends', async (name) => {
  const spellings = [name, name.toUpperCase(), ` ${name} `];
  expect(await times(10, (i) => guess(spellings[i % 3], 'wrong'))).toEqual(Array(10).fill('UNAUTHENTICATED'));
  const verify = jest.spyOn(core.deps.passwordHasher, 'verify');
  core.clock.advance(14 * 60_000);
  await expect(core.signIn(name, PASSWORD, STRANGER)).rejects.toMatchObject({
    code: 'RATE_LIMITED',
    retryAfterSeconds: 60,
  });
  expect(verify).not.toHaveBeenCalled();
  core.clock.advance(60_000);
  expect(await guess(name, 'wrong')).toBe('UNAUTHENTICATED');
});

test('a stranger locks out neither the user, nor their session, nor other names', async () => {
  await core.newUser('bob');
  await times(20, () => guess('ann', 'wrong'));
  expect(await guess('ann', PASSWORD, '198.51.100.7')).toBe('OK');
  expect(await ann.getMe()).not.toBeNull();
  expect(await guess('bob', PASSWORD)).toBe('OK');
  expect(await guess('ann', PASSWORD)).toBe('RATE_LIMITED');
});

test('a parallel burst gets ten answers, and a right guess that is checked after them is not told', async () => {
  const hasher = core.deps.passwordHasher;
  const verify = hasher.verify.bind(hasher);
  const checks = jest.spyOn(hasher, 'verify').mockImplementation(async (password, hash) => {
    if (password === PASSWORD) await wrong;
    return verify(password, hash);
  });
  const right = guess('ann', PASSWORD);
  const wrong = times(30, (i) => guess('ann', `wrong ${i}`));
  expect((await wrong).sort()).toEqual([...Array(20).fill('RATE_LIMITED'), ...Array(10).fill('UNAUTHENTICATED')]);
  expect(await right).toBe('RATE_LIMITED');
  expect(checks).toHaveBeenCalledWith(PASSWORD, expect.anything());
});

test('a parallel burst of right passwords is not slowed', async () => {
  expect(await times(30, () => guess('ann', PASSWORD))).toEqual(Array(30).fill('OK'));
});

test('signing in clears the count of the name, but not of the address', async () => {
  for (let round = 0; round < 5; round++) {
    await times(9, () => guess('ann', 'wrong'));
    expect(await guess('ann', PASSWORD)).toBe('OK');
  }
  expect(await times(5, (i) => guess(`name${i}`, 'wrong'))).toEqual(Array(5).fill('UNAUTHENTICATED'));
  expect(await guess('yet another', 'wrong')).toBe('RATE_LIMITED');
});

test('an IPv6 /64 counts as one address', async () => {
  await times(10, (i) => guess('ann', 'wrong', `2001:db8:0:1:${i}::${i}`));
  expect(await guess('ann', PASSWORD, '2001:db8:0:1:ffff::1')).toBe('RATE_LIMITED');
  expect(await guess('ann', PASSWORD, '2001:db8:0:2::1')).toBe('OK');
});

test('Basic and a wrong current password share the count, which also stops a remembered proof', async () => {
  const basic = core.byBasic('ann');
  await basic.getMe();
  await times(5, () => outcomeOf(core.byBasic('ann', 'wrong').getMe()));
  await times(5, () => outcomeOf(ann.changePassword({ currentPassword: 'wrong', newPassword: 'whatever it is' })));
  expect(await outcomeOf(basic.getMe())).toBe('RATE_LIMITED');
});

test('a password set by an administrator works at once', async () => {
  await times(10, () => guess('ann', 'forgotten'));
  await core.admin.saveUser({ userId: 'ann', password: 'another key to the gate' });
  expect(await guess('ann', 'another key to the gate')).toBe('OK');
});

test('one request tries one password', async () => {
  const call = await core.visitor().newCall();
  const attempt = (password) => core.useCases.signIn({ username: 'ann', password, replaces: [] }, call);
  expect(await Promise.all([attempt('wrong'), attempt(PASSWORD)].map(outcomeOf))).toEqual([
    'UNAUTHENTICATED',
    'BAD_USER_INPUT',
  ]);
});

import { setImmediate as nextTurn } from 'node:timers/promises';
import { jest } from '@jest/globals';
import { unavailable } from '../../domain/errors.ts';
import { ADMIN_PASSWORD } from '../support/basics.ts';
import { openTestCore, outcomeOf } from '../support/core.ts';
import { forThisTest } from '../support/for-this-test.ts';

test('parallel Basic requests share one check and one audit entry', async () => {
  const core = forThisTest(await openTestCore({ bcryptThreads: 1, bcryptQueue: 1 }));
  const authorization = { scheme: 'basic', username: 'apollo', password: ADMIN_PASSWORD };
  const script = core.visitor({ authorization });

  const users = await Promise.all(Array.from({ length: 50 }, () => script.getMe()));

  expect(users.map((user) => user.userId)).toEqual(Array(50).fill('apollo'));
  const { items } = await core.shell.searchAudit({ kind: 'signin.succeeded', offset: 0, limit: 100 });
  expect(items.filter((entry) => entry.via === 'basic')).toHaveLength(1);
});

const times = (count, make) => Promise.all(Array.from({ length: count }, (_, i) => make(i)));
const tally = (outcomes) => outcomes.reduce((all, it) => Object.assign(all, { [it]: (all[it] ?? 0) + 1 }), {});
const entriesOf = async (core, kind) => (await core.shell.searchAudit({ kind, offset: 0, limit: 500 })).items;

/** A directory that answers every question at once, and takes an email for a name. */
async function withDirectory() {
  const verifyPassword = jest.fn(async (name, password) => {
    const isRight = ['lee', 'lee@corp.example'].includes(name) && password === 'right';
    if (!isRight) await nextTurn();
    return isRight ? { source: 'corp', subjectId: '1', userId: 'lee' } : null;
  });
  return { core: forThisTest(await openTestCore({ profiles: [{ name: 'corp', verifyPassword }] })), verifyPassword };
}

test("a right guess after 300 wrong ones does not get in on an honest client's check", async () => {
  const core = forThisTest(await openTestCore({ bcryptThreads: 1 }));
  const ask = (password) => outcomeOf(core.byBasic('apollo', password).getMe());

  const [honest, wrong, right] = await Promise.all([
    ask(ADMIN_PASSWORD),
    times(300, (i) => ask(`guess ${i}`)),
    ask(ADMIN_PASSWORD),
  ]);

  expect([honest, tally(wrong), right]).toEqual(['OK', { UNAUTHENTICATED: 10, RATE_LIMITED: 290 }, 'RATE_LIMITED']);
});

test("an honest client's requests between the guesses forgive none of them", async () => {
  const core = forThisTest(await openTestCore());
  const ask = (password) => outcomeOf(core.byBasic('apollo', password).getMe());
  const guesses = [];
  for (let i = 0; i < 15; i++) {
    await ask(ADMIN_PASSWORD);
    guesses.push(await ask(`guess ${i}`));
  }
  expect(tally(guesses)).toEqual({ UNAUTHENTICATED: 10, RATE_LIMITED: 5 });
});

test.each([
  ['at one name', () => 'lee', 'RATE_LIMITED', 300],
  ['at many names', (i) => `name${i}`, 'RATE_LIMITED', 300],
  ['unless they are too few', () => 'lee', 'OK', 9],
])(
  'a right password that a directory confirms first waits for the guesses before it, %s',
  async (_, nameOf, outcome, count) => {
    const { core } = await withDirectory();
    const [, right] = await Promise.all([
      times(count, (i) => outcomeOf(core.signIn(nameOf(i), `guess ${i}`))),
      outcomeOf(core.signIn('lee', 'right')),
    ]);
    expect(right).toBe(outcome);
  },
);

test('a guess that a remembered password has answered counts, even if its check is turned away', async () => {
  const { core, verifyPassword } = await withDirectory();
  const add = jest.spyOn(core.deps.failures, 'add');
  await core.byBasic('lee', 'right').getMe();
  verifyPassword.mockRejectedValue(unavailable('The directory is down.'));

  expect(await outcomeOf(core.byBasic('lee', 'first guess').getMe())).toBe('UNAVAILABLE');
  expect(add).toHaveBeenCalledTimes(2);
  expect(await outcomeOf(core.byBasic('lee', 'right').getMe())).toBe('UNAVAILABLE');
  expect(add).toHaveBeenCalledTimes(2);
});

test('Basic by a login attribute is checked and audited once, and ends with its account', async () => {
  const { core, verifyPassword } = await withDirectory();
  const script = core.byBasic('lee@corp.example', 'right');
  for (let i = 0; i < 5; i++) expect((await script.getMe()).userId).toBe('lee');
  expect([verifyPassword.mock.calls.length, (await entriesOf(core, 'signin.succeeded')).length]).toEqual([1, 1]);

  await core.shell.setUserEnabled({ userId: 'lee', enabled: false });
  expect(await outcomeOf(script.getMe())).toBe('FORBIDDEN');
});

test("a disabled person's script writes ten audit entries, and then none", async () => {
  const { core } = await withDirectory();
  const script = core.byBasic('lee', 'right');
  await script.getMe();
  await core.shell.setUserEnabled({ userId: 'lee', enabled: false });

  expect(tally(await times(40, () => outcomeOf(script.getMe())))).toEqual({ FORBIDDEN: 10, RATE_LIMITED: 30 });
  expect(await entriesOf(core, 'signin.failed')).toHaveLength(10);
});

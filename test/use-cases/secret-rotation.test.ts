import { jest } from '@jest/globals';
import { DAY, failOnce, MINUTE } from '../support/access.ts';
import { outcomeOf } from '../support/core.ts';
import { core, openCoreForTest } from './current-core.ts';

const HOUR = 60 * MINUTE;

let first;
beforeEach(async () => {
  await openCoreForTest();
  await core.shell.savePortal({ name: 'wiki', url: 'https://wiki.test', redirectUris: ['https://wiki.test/cb'] });
  first = await rotate();
});

const wiki = () => core.shell.findPortal({ name: 'wiki' });
const rotate = (more = {}) => core.admin.createClientSecret({ portal: 'wiki', keepOlder: true, ...more });
const works = async (secret) => core.visitor().checkClientSecret({ portal: await wiki(), secret });
async function lastUses(who = core.admin) {
  const portal = await wiki();
  return Promise.all(portal.client.secrets.map((secret) => who.findLastSecretUse({ portal, secret })));
}

test("a secret's use is written once a minute, and leaves the portal as it is", async () => {
  const [before, note] = [await wiki(), jest.spyOn(core.deps.secretUses, 'note')];
  expect([await works('wrong'), await lastUses()]).toEqual([false, [null]]);
  await Promise.all(Array.from({ length: 20 }, () => works(first)));
  expect([note.mock.calls.length, await lastUses(), await wiki()]).toEqual([1, [core.clock.time], before]);
  await rotate();
  core.clock.advance(MINUTE);
  await works(first);
  expect(await lastUses()).toEqual([null, core.clock.time]);
  expect(await outcomeOf(lastUses(await core.newUser('bob')))).toBe('FORBIDDEN');
});

test('a secret works although its use cannot be written', async () => {
  failOnce(core.deps.secretUses, 'note');
  expect(await works(first)).toBe(true);
});

test('a second rotation neither ends an older secret nor makes it last longer', async () => {
  const second = await rotate();
  core.clock.advance(HOUR);
  await rotate({ overlapHours: 168 });
  core.clock.advance(DAY - HOUR - 1);
  expect([await works(first), await works(second)]).toEqual([true, true]);
  core.clock.advance(1);
  expect([await works(first), await works(second)]).toEqual([false, true]);
});

test('no overlap ends all the others', async () => {
  const [second, third] = [await rotate(), await rotate({ overlapHours: 0 })];
  expect([await works(first), await works(second), await works(third)]).toEqual([false, false, true]);
});

test('at the limit an unused secret gives way, and not the one in use', async () => {
  await works(first);
  const second = await rotate();
  for (let i = 0; i < 9; i++) await rotate();
  expect([(await lastUses()).length, await works(first), await works(second)]).toEqual([10, true, false]);
});

test('uses are forgotten with their secrets, and with the portal', async () => {
  const { uid } = await wiki();
  const stored = async () => (await core.deps.secretUses.listOf([uid])).length;
  await works(first);
  await rotate({ overlapHours: 0 });
  await works(await rotate());
  expect(await stored()).toBe(1);
  await core.shell.deletePortal({ name: 'wiki' });
  expect(await stored()).toBe(0);
});

test('of two rotations from the same page, one is refused', async () => {
  const { version } = await wiki();
  const outcomes = await Promise.all([rotate({ version }), rotate({ version })].map(outcomeOf));
  expect(outcomes.sort()).toEqual(['CONFLICT', 'OK']);
});

test("a token's rotation from a stale page leaves the newer secret working", async () => {
  const { id, hint } = (await core.admin.createToken({ name: 'ci' })).token;
  const { secret } = await core.admin.rotateToken({ id, hint });
  expect(await outcomeOf(core.admin.rotateToken({ id, hint }))).toBe('CONFLICT');
  expect((await core.byToken(secret).getMe()).userId).toBe('apollo');
});

describe('a secret that the caller brings', () => {
  const [A, B] = ['a+b/%41', 'second-'].map((part) => part.repeat(5));

  test('changes nothing when it is brought again, and comes to the front when it is brought back', async () => {
    expect(await rotate({ secret: A })).toBe(A);
    const before = { portal: await wiki(), entries: await core.auditWhere() };
    await rotate({ secret: A });
    expect({ portal: await wiki(), entries: await core.auditWhere() }).toEqual(before);
    await rotate({ secret: B });
    await rotate({ secret: A });
    expect((await wiki()).client.secrets).toHaveLength(3);
    core.clock.advance(DAY);
    expect({ A: await works(A), B: await works(B) }).toEqual({ A: true, B: false });
  });

  test.each([
    ['clientSecretLength', 'x'.repeat(31)],
    ['clientSecretLength', 'x'.repeat(513)],
    ['clientSecretCharacters', `${'x'.repeat(32)}\n`],
    ['clientSecretCharacters', 'é'.repeat(32)],
    ['clientSecretIsToken', `gatehouse_svc_${'x'.repeat(32)}`],
  ])('is refused with %s, and not repeated', async (reason, secret) => {
    const error = await rotate({ secret }).catch((it) => it);
    expect(error).toMatchObject({ reason, message: expect.not.stringContaining(secret) });
  });

  test('is known by AuthZEN whether or not the portal encodes it', async () => {
    await rotate({ secret: A });
    const sent = { clientId: 'wiki', secret: 'a b/A'.repeat(5), secretAsSent: A };
    expect(await outcomeOf(core.visitor().identifyPortal(sent))).toBe('OK');
  });
});

test('secrets are deleted only from a portal that signs nobody in', async () => {
  const remove = () => core.admin.deleteClientSecrets({ portal: 'wiki' });
  expect(await outcomeOf(remove())).toBe('CONFLICT');
  await core.shell.savePortal({ name: 'wiki', redirectUris: [] });
  expect({ first: await remove(), again: await remove() }).toEqual({ first: true, again: false });
  expect(await outcomeOf(core.visitor().identifyPortal({ clientId: 'wiki', secret: first }))).toBe('UNAUTHENTICATED');
});

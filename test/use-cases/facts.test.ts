import { factId } from '../../domain/facts/fact.ts';
import { scanned } from '../contracts/contract.ts';
import { can, DAY, failOnce, MINUTE, numbered, openAccessCore, SHOP } from '../support/access.ts';
import { PASSWORD } from '../support/basics.ts';
import { outcomeOf } from '../support/core.ts';
import { HOME } from '../support/factors.ts';
import { atEnd, ownFolder } from '../support/for-this-test.ts';
import { core, openCoreForTest } from './current-core.ts';

const BLOG = { app: 'blog' };

let bob;
beforeEach(async () => {
  await openCoreForTest({ auditRetention: '30d', requestWait: '90d', requestMax: '90d' });
  bob = await core.newUser('bob');
});

const ask = (who, role, on, minutes = 60) => who.requestAccess({ role, on, minutes, reason: 'Incident 7' });
const approve = ({ id }, who = core.admin) => who.decideRequest({ id, approve: true });
const storedFacts = async () => (await scanned<any>(core.deps.facts)).sort(byId);
const byId = (a, b) => (factId(a) < factId(b) ? -1 : 1);

async function outlastTheLog(days = 31) {
  core.clock.advance(days * DAY);
  await core.shell.removeExpired();
  expect(await core.auditWhere({ to: core.clock.time - DAY })).toEqual([]);
}

/** Leaves the store as a release without facts would have. */
async function dropFacts() {
  for (const { about } of await storedFacts()) await core.deps.facts.removeAbout(about);
}

async function asSuperAdmin(userId, work) {
  await core.shell.grantAuthority({ userId, authority: 'ROLE_super_admin' });
  const result = await work();
  await core.shell.revokeAuthority({ userId, authority: 'ROLE_super_admin' });
  return result;
}

describe('after the retention has emptied the audit log', () => {
  test.each([
    ['made', () => bob.createToken({ name: 'ci', service: 'ci' })],
    ['rotated', async () => bob.rotateToken((await core.admin.createToken({ name: 'ci', service: 'ci' })).token)],
  ])('a service still does not decide for whoever %s its token', async (_, learnSecret) => {
    await core.shell.createService({ name: 'ci' });
    await core.grant({ service: 'ci' }, 'Master', SHOP);
    const ci = core.byToken((await asSuperAdmin('bob', learnSecret)).secret);
    await outlastTheLog();
    expect(await outcomeOf(approve(await ask(bob, 'Viewer', SHOP), ci))).toBe('FORBIDDEN');
    expect((await core.shell.describeLeaver({ userId: 'bob' })).services).toEqual(['ci']);
    expect(await outcomeOf(approve(await ask(await core.newUser('cy'), 'Viewer', SHOP), ci))).toBe('OK');
  });

  test.each([
    ['made it', null, () => bob.saveUser({ userId: 'pup', password: PASSWORD })],
    ['set its password', 'pup', () => bob.saveUser({ userId: 'pup', password: 'one that bob knows' })],
    ['set its email', 'pup', () => bob.saveUser({ userId: 'pup', email: 'bob@example.com' })],
    ['made a link to it', 'pup', () => bob.createResetLink({ userId: 'pup', home: HOME })],
  ])('a lent Master still gives nothing lasting to an account if they %s', async (_, existing, setUp) => {
    if (existing) await core.newUser(existing);
    const duty = await core.grant('bob', 'ManageUsers', {});
    await setUp();
    await core.shell.revokeGrant(duty);
    await outlastTheLog();
    await approve(await ask(bob, 'Master', SHOP));
    const give = () => outcomeOf(bob.grantRole({ to: { user: 'pup' }, role: 'Master', on: SHOP }));
    expect(await give()).toBe('FORBIDDEN');

    await core.shell.deleteUser({ userId: 'pup' });
    await core.newUser('pup');
    expect(await give()).toBe('OK');
  });

  test('a request for an app that has been deleted since is still not approved', async () => {
    const request = await ask(bob, 'Viewer', BLOG);
    await core.grant({ group: 'everyone' }, 'Viewer', BLOG);
    await core.shell.deleteResource({ scope: BLOG });
    await outlastTheLog();
    await expect(approve(request)).rejects.toThrow('has been deleted since');
  });

  test('an app that a lent Master emptied is still not theirs to register, until it is deleted', async () => {
    await core.grant('bob', 'CreateApplication', {});
    const owners = await core.grant({ group: 'everyone' }, 'Viewer', BLOG);
    await approve(await ask(bob, 'Master', BLOG));
    await bob.revokeGrant(owners);
    await outlastTheLog(200);
    expect(await outcomeOf(bob.registerResource({ scope: BLOG }))).toBe('CONFLICT');
    await core.shell.deleteResource({ scope: BLOG });
    expect(await outcomeOf(bob.registerResource({ scope: BLOG }))).toBe('OK');
  });

  test('what rests on a long loan still ends with it', async () => {
    await openCoreForTest({ auditRetention: '1d', requestMax: '30d' });
    bob = await core.newUser('bob');
    const { outcome } = await approve(await ask(bob, 'Master', SHOP, (30 * DAY) / MINUTE));
    await bob.grantRole({ to: { user: 'bob' }, role: 'Viewer', on: SHOP, expiresAt: outcome.grantedUntil });
    await outlastTheLog(20);
    await core.shell.revokeGrant((await core.grantsWhere({ role: 'Master' }))[0]);
    expect(await can(bob, 'ViewConfig', SHOP)).toBe(false);
  });
});

test('a change is not made unless its fact is stored', async () => {
  await core.shell.createService({ name: 'ci' });
  failOnce(core.deps.facts, 'note');
  expect(await outcomeOf(core.admin.createToken({ name: 'ci', service: 'ci' }))).toBe('UNAVAILABLE');
  expect(await scanned(core.deps.tokens)).toEqual([]);
});

test('what is known of a user or a service goes with them, and a person piles up none by their own tokens', async () => {
  await core.shell.createService({ name: 'ci' });
  await core.admin.createToken({ name: 'ci', service: 'ci' });
  await core.admin.saveUser({ userId: 'pup', password: PASSWORD });
  await bob.revokeToken((await bob.createToken({ name: 'own' })).token);
  await core.shell.deleteService({ name: 'ci' });
  await core.shell.deleteUser({ userId: 'pup' });
  expect((await storedFacts()).map(({ kind, about }) => `${kind} ${about}`)).toEqual([
    'deletedUserCreated user pup',
    'userDeleted user pup',
  ]);
});

describe("an earlier release's audit log", () => {
  test('gives the very facts that are noted today', async () => {
    const { admin, clock } = core;
    const areas = ['hr', 'pay roll', 'kept'].map((name, i) => ({
      name,
      paths: [`/${i}`, `/a b${i}`],
      isPublic: i === 1,
    }));
    const steps = [
      () => admin.saveUser({ userId: 'Ann', password: PASSWORD }),
      () => admin.saveUser({ userId: 'gone', password: PASSWORD }),
      () => admin.deleteUser({ userId: 'gone' }),
      () => core.shell.saveUser({ userId: 'gone', password: PASSWORD }),
      () => admin.createResetLink({ userId: 'bob', home: HOME }),
      () => admin.createService({ name: 'CI' }),
      () => admin.createToken({ name: 'old', service: 'ci' }),
      () => admin.deleteService({ name: 'ci' }),
      () => core.shell.createService({ name: 'ci' }),
      () => core.shell.createService({ name: 'deploy' }),
      () => core.grant({ service: 'deploy' }, 'ManageUsers', {}),
      async () => {
        const { secret } = await admin.createToken({ name: 'new', service: 'deploy' });
        await core.byToken(secret).saveUser({ userId: 'cy', password: PASSWORD });
      },
      async () => admin.revokeGrant(await core.grant('ann', 'Viewer', { env: 'PRO', app: 'shop' })),
      () => core.grant('ann', 'Viewer', SHOP),
      () => core.grant('ann', 'Viewer', SHOP, clock.time + DAY),
      async () => approve(await ask(bob, 'Master', BLOG)),
      () => admin.deleteResource({ scope: BLOG }),
      () => admin.savePortal({ name: 'Wiki', url: 'https://wiki.test', areas }),
      () => admin.savePortal({ name: 'wiki', url: 'https://wiki.test', areas: areas.slice(2) }),
      () => admin.deletePortal({ name: 'wiki' }),
    ];
    for (const step of steps) {
      clock.advance(MINUTE);
      await step();
    }
    const noted = await storedFacts();
    expect(new Set(noted.map(({ kind }) => kind)).size).toBe(9);
    await dropFacts();
    await core.deps.factMigration.repeatIfDone();
    expect(await storedFacts()).toEqual(noted);
  });

  test('is read whole, however many entries share a time', async () => {
    for (const [prefix, count] of [
      ['a', 700],
      ['b', 3],
      ['c', 1200],
      ['d', 499],
    ] as const) {
      core.clock.advance(1);
      await core.addPeople(numbered(prefix, count));
    }
    await dropFacts();
    await core.deps.factMigration.finished();
    expect(await storedFacts()).toHaveLength(2402);
  });

  test('is not swept until its facts are stored, also if the first try is cut off', async () => {
    await core.admin.saveUser({ userId: 'pup', password: PASSWORD });
    await dropFacts();
    core.clock.advance(31 * DAY);
    failOnce(core.deps.facts, 'note');
    expect(await outcomeOf(core.shell.removeExpired())).toBe('UNAVAILABLE');
    expect(await core.auditWhere({ target: 'pup' })).toHaveLength(1);
    await outlastTheLog(0);
    expect(await storedFacts()).toMatchObject([{ kind: 'accountSetUp' }]);
  });

  test('is read after a restore, also if the backup has newer facts and the new store was started', async () => {
    await core.shell.createService({ name: 'ci' });
    await core.admin.createToken({ name: 'ci', service: 'ci' });
    await dropFacts();
    await core.shell.deleteUser({ userId: 'bob' });
    const path = `${await ownFolder()}/backup`;
    await core.shell.backUp({ path });
    const restored = await openAccessCore({ overrides: { Clock: core.clock }, isEmpty: true });
    atEnd(restored.close);
    await restored.shell.removeExpired();
    await restored.shell.restore({ path });
    expect((await restored.shell.describeLeaver({ userId: 'apollo' })).services).toEqual(['ci']);
  });

  test('is read before the first decision, with no sweep', async () => {
    await core.shell.createService({ name: 'ci' });
    await core.admin.createToken({ name: 'ci', service: 'ci' });
    await dropFacts();
    expect((await core.shell.describeLeaver({ userId: 'apollo' })).services).toEqual(['ci']);
  });
});

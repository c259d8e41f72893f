import { ALL, DAY, failOnce, MINUTE, openAccessCore, SHOP } from '../support/access.ts';
import { PASSWORD } from '../support/basics.ts';
import { outcomeOf } from '../support/core.ts';

let core;
beforeEach(async () => {
  core = await openAccessCore();
});
afterEach(() => core.close());

const ADDRESS = '198.51.100.7';
const iso = (time) => new Date(time).toISOString();

/** The entries that an action writes, oldest first. */
async function entriesOf(action) {
  core.clock.advance(MINUTE);
  await action();
  return (await core.auditWhere({ from: core.clock.now() })).toReversed();
}

test('each kind of change says who, what, when, from where, before and after, and keeps no secret', async () => {
  await core.newUser('root');
  await core.admin.grantAuthority({ userId: 'root', authority: 'ROLE_super_admin' });
  const root = await core.signIn('root', PASSWORD, ADDRESS);
  const expiresAt = core.clock.now() + DAY;
  const results: any = {};
  const step = async (useCase, input, kind, target, before, after) => {
    const entries = await entriesOf(async () => {
      results[useCase] = await root[useCase](input);
    });
    const [targetType, name] = target.split(' ');
    const circumstances = { actor: 'root', via: 'session', address: ADDRESS, at: core.clock.now(), confirmed: true };
    expect(entries.filter((entry) => entry.kind === kind)).toMatchObject([
      { ...circumstances, targetType, target: name, before, after },
    ]);
  };
  const ann = { userId: 'ann' };
  const [plain, labelled] = [{ authorities: ['ROLE_user'] }, { authorities: ['ROLE_user', 'ROLE_x'] }];
  const viewer = { role: 'Viewer', scope: SHOP, expiresAt: null };
  const grant = { to: { user: 'ann' }, role: 'Viewer', on: SHOP };
  const team = { group: 'team', userIds: ['ann'], manager: 'ann' };
  const terms = { name: 'deploy', permissions: ['ViewConfig'], scope: SHOP, expiresAt: iso(expiresAt) };

  await step('saveUser', { ...ann, password: PASSWORD }, 'user.created', 'user ann', null, { enabled: true });
  await step('saveUser', { ...ann, name: 'Ann' }, 'user.updated', 'user ann', { name: null }, { name: 'Ann' });
  await step('saveUser', { ...ann, password: `new ${PASSWORD}` }, 'user.password_changed', 'user ann', plain, plain);
  await step(
    'setUserEnabled',
    { ...ann, enabled: false },
    'user.disabled',
    'user ann',
    { enabled: true },
    { enabled: false },
  );
  await step(
    'setUserEnabled',
    { ...ann, enabled: true },
    'user.enabled',
    'user ann',
    { enabled: false },
    { enabled: true },
  );
  await step('grantAuthority', { ...ann, authority: 'ROLE_x' }, 'authority.granted', 'user ann', plain, labelled);
  await step('revokeAuthority', { ...ann, authority: 'ROLE_x' }, 'authority.revoked', 'user ann', labelled, plain);
  await step('createGroup', { name: 'team' }, 'group.created', 'group team', null, { name: 'team' });
  await step('setGroupManager', team, 'group.updated', 'group team', { manager: null }, { manager: 'ann' });
  await step('addGroupMembers', team, 'group.members_added', 'group team', null, { members: ['ann'] });
  await step('removeGroupMembers', team, 'group.members_removed', 'group team', { members: ['ann'] }, null);
  await step('deleteGroup', team, 'group.deleted', 'group team', { manager: 'ann' }, null);
  await step('grantRole', grant, 'grant.created', 'user ann', null, viewer);
  await step('grantRole', { ...grant, expiresAt }, 'grant.updated', 'user ann', viewer, { expiresAt: iso(expiresAt) });
  await step('revokeGrant', results.grantRole, 'grant.revoked', 'user ann', { role: 'Viewer', scope: SHOP }, null);
  await step('registerResource', { scope: SHOP }, 'resource.registered', 'resource shop', null, { owner: 'root' });
  await step('deleteResource', { scope: SHOP }, 'resource.deleted', 'resource shop', { scope: SHOP }, null);
  await step('createService', { name: 'ci' }, 'service.created', 'service ci', null, { name: 'ci' });
  await step(
    'createToken',
    { ...terms, service: 'ci', on: SHOP, expiresAt },
    'token.created',
    'service ci',
    null,
    terms,
  );
  await step('rotateToken', results.createToken.token, 'token.rotated', 'service ci', terms, terms);
  await step('revokeToken', results.createToken.token, 'token.revoked', 'service ci', terms, null);
  await step('deleteService', { name: 'ci' }, 'service.deleted', 'service ci', { name: 'ci' }, null);
  await step('deleteUser', ann, 'user.deleted', 'user ann', { name: 'Ann' }, null);

  const log = JSON.stringify(await core.auditWhere());
  const secrets = [results.createToken.secret, results.rotateToken.secret, root.sessionSecret];
  for (const secret of [PASSWORD, '$2b$', '$2a$', ...secrets, ...secrets.map((it) => core.deps.secrets.digest(it))]) {
    expect(log).not.toContain(secret);
  }
});

test('sign-ins and failures are recorded and counted, but not a password typed as the name', async () => {
  core.clock.time = Date.parse('2040-01-01T20:00:00Z');
  await core.shell.saveUser({ userId: 'ann', password: PASSWORD });
  const attempt = (name, password) => entriesOf(() => outcomeOf(core.signIn(name, password, ADDRESS)));
  expect(await attempt('ANN', PASSWORD)).toMatchObject([
    { kind: 'signin.succeeded', actor: 'ann', target: 'ann', address: ADDRESS },
  ]);
  expect(await attempt('ann', 'wrong')).toMatchObject([
    { kind: 'signin.failed', actor: null, target: 'ann', address: ADDRESS },
  ]);
  expect(await attempt(PASSWORD, 'ann')).toMatchObject([{ kind: 'signin.failed', target: null }]);
  expect(JSON.stringify(await core.auditWhere())).not.toContain(PASSWORD);
  expect(await core.shell.countSignIns({ days: 2, utcOffsetMinutes: 480 })).toEqual([
    { date: '2040-01-01', succeeded: 0, failed: 0 },
    { date: '2040-01-02', succeeded: 1, failed: 2 },
  ]);
});

test('a change by token names the token', async () => {
  const { secret, token } = await core.admin.createToken({ name: 'ci' });
  const entries = await entriesOf(() => core.byToken(secret).createGroup({ name: 'team' }));
  expect(entries).toMatchObject([{ actor: 'apollo', via: `token:${token.id}` }]);
});

test('what is refused or changes nothing leaves no entry', async () => {
  const ann = await core.holder('ann', 'Viewer', SHOP);
  await core.admin.createGroup({ name: 'team', manager: 'ann' });
  const entries = await entriesOf(async () => {
    await outcomeOf(ann.createGroup({ name: 'other' }));
    await outcomeOf(core.admin.createGroup({ name: 'team' }));
    await core.grant('ann', 'Viewer', SHOP);
    await core.admin.setGroupManager({ group: 'team', manager: 'ann' });
    await core.admin.removeGroupMembers({ group: 'team', userIds: ['ann'] });
    await core.admin.deleteResource({ scope: { app: 'blog' } });
  });
  expect(entries).toEqual([]);
});

test('super admins search by actor, target, kind and time, newest first', async () => {
  const ann = await core.holder('ann', 'ManageUsers');
  const start = core.clock.now();
  for (const [i, actor] of [ann, core.admin, ann].entries())
    await entriesOf(() => actor.createGroup({ name: `g${i}` }));
  const found = async (filter) => (await core.auditWhere({ kind: 'group.created', ...filter })).map((it) => it.target);
  expect(await found({})).toEqual(['g2', 'g1', 'g0']);
  expect(await found({ actor: ' ANN ' })).toEqual(['g2', 'g0']);
  expect([await found({ target: 'G1' }), await found({ target: 'g' })]).toEqual([['g1'], []]);
  expect(await found({ from: start + 2 * MINUTE, to: start + 3 * MINUTE })).toEqual(['g1']);
  expect(await found({ offset: 1, limit: 1 })).toEqual(['g1']);
  await expect(found({ kind: 'group' })).rejects.toThrow(/^Unknown kind "group".*group\.created/);
  expect(await outcomeOf(ann.searchAudit(ALL))).toBe('FORBIDDEN');
});

test('entries are kept for the retention time, and no caller can hasten that', async () => {
  const own = await openAccessCore({ auditRetention: '30d' });
  await own.admin.createGroup({ name: 'old' });
  own.clock.advance(1);
  await own.admin.createGroup({ name: 'new' });
  own.clock.advance(30 * DAY);
  expect(await outcomeOf(own.admin.removeExpired())).toBe('FORBIDDEN');
  await own.shell.removeExpired();
  expect(await own.auditWhere()).toMatchObject([{ target: 'new' }]);
  await own.close();
});

describe.each([
  ['grant.created', 'grants', 'insert', 2, () => core.grant('apollo', 'Master', SHOP)],
  ['grant.revoked', 'grants', 'remove', 0, async () => core.admin.revokeGrant((await core.grantsWhere())[0])],
])('%s under a failing store', (_, port, write, grantsIfDone, change) => {
  beforeEach(() => core.grant('apollo', 'Viewer', SHOP));
  const attempt = async (outcome) => {
    const entries = await entriesOf(async () => expect(await outcomeOf(change())).toBe(outcome));
    return { confirmed: entries.map((entry) => entry.confirmed), grants: (await core.grantsWhere()).length };
  };

  test('does not happen without its entry', async () => {
    failOnce(core.deps.audit, 'insert');
    expect(await attempt('UNAVAILABLE')).toEqual({ confirmed: [], grants: 1 });
  });

  test('leaves an unconfirmed entry when the outcome is unknown', async () => {
    failOnce(core.deps[port], write);
    expect(await attempt('UNAVAILABLE')).toEqual({ confirmed: [false], grants: 1 });
  });

  test('is acknowledged, with its entry, when only the confirmation fails', async () => {
    failOnce(core.deps.audit, 'confirm');
    expect(await attempt('OK')).toEqual({ confirmed: [false], grants: grantsIfDone });
  });
});

import { ALL, can, DAY, SHOP, withPolicyFile } from '../support/access.ts';
import { PASSWORD } from '../support/basics.ts';
import { outcomeOf } from '../support/core.ts';
import { reasonOf } from '../support/portal-policy.ts';
import { core, openCoreForTest } from './current-core.ts';

const SECRET = 'k+9/%41'.repeat(5);
const WIKI = { name: 'wiki', url: 'https://wiki.test', redirectUris: ['https://wiki.test/cb'] };

async function openWithJob(settings = {}, role = 'Configure') {
  await openCoreForTest(settings);
  await core.addPeople(['ann', 'bob']);
  await core.shell.createService({ name: 'job' });
  await core.grant({ service: 'job' }, role);
  return core.tokenOf(core.admin, { service: 'job' });
}

test.each([false, true])('a service manages all that a file can hold (strict: %s)', async (strict) => {
  const job = await openWithJob({ strict });
  await job.createGroup({ name: 'ops', manager: 'ann' });
  await job.addGroupMembers({ group: 'ops', userIds: ['ann', 'bob'] });
  await job.createService({ name: 'deploy' });
  await job.savePortal({ ...WIKI, owners: [{ group: 'ops' }] });
  await job.savePortalPolicy({
    portal: 'wiki',
    policy: { permissions: ['edit'], roles: { editor: { permissions: ['edit'] } } },
  });
  await job.createClientSecret({ portal: 'wiki', secret: SECRET });
  await job.grantEntry({ portal: 'wiki', to: { group: 'ops' } });
  await job.grantRole({ to: { group: 'ops' }, role: 'editor', on: { _portal: 'wiki' } });
  await job.registerResource({ scope: SHOP, owner: 'ann' });
  const grant = await job.grantRole({ to: { service: 'deploy' }, role: 'ReleaseNamespace', on: {} });
  await job.setGroupManager({ group: 'ops', manager: 'bob' });
  await job.removeGroupMembers({ group: 'ops', userIds: ['ann'] });

  const [portal] = (await job.searchPortals({ keyword: '', ...ALL })).items;
  expect({
    bobEdits: await can(core.shell, 'edit', { _portal: 'wiki' }, 'bob'),
    annEdits: await can(core.shell, 'edit', { _portal: 'wiki' }, 'ann'),
    jobEnters: await can(job, '_enter', { _portal: 'wiki' }),
    secretSignsIn: await core.visitor().checkClientSecret({ portal, secret: SECRET }),
  }).toEqual({ bobEdits: true, annEdits: false, jobEnters: false, secretSignsIn: true });

  await job.revokeGrant({ id: grant.id });
  await job.deleteGroup({ group: 'ops' });
  await job.deleteService({ name: 'deploy' });
  await job.deletePortal({ name: 'wiki' });
  await job.deleteResource({ scope: SHOP });
  expect((await job.listGrants({ within: {}, ...ALL })).items.map(({ role }) => role)).toEqual(['Configure']);
});

test('it gives no hold on people, and no way to a duty', async () => {
  const job = await openWithJob();
  await core.shell.createGroup({ name: 'admins' });
  await core.shell.addGroupMembers({ group: 'admins', userIds: ['ann'] });
  const { id } = await core.grant({ group: 'admins' }, 'ManageUsers');
  await core.shell.createService({ name: 'siem' });
  await core.grant({ service: 'siem' }, 'Auditor');
  await job.createService({ name: 'own' });
  const attempts = [
    ...['CreateApplication', 'ManageUsers', 'CheckAccess', 'Auditor', 'Configure'].map((role) => [
      'grantRole',
      { to: { user: 'bob' }, role, on: {} },
    ]),
    ['revokeGrant', { id }],
    ['addGroupMembers', { group: 'admins', userIds: ['bob'] }],
    ['removeGroupMembers', { group: 'admins', userIds: ['ann'] }],
    ['setGroupManager', { group: 'admins', manager: 'bob' }],
    ['deleteGroup', { group: 'admins' }],
    ['deleteService', { name: 'siem' }],
    ['createToken', { name: 'a', service: 'siem' }],
    ['createToken', { name: 'a', service: 'own' }],
    ['saveUser', { userId: 'bob', password: PASSWORD }],
    ['createResetLink', { userId: 'bob' }],
    ['resetFactors', { userId: 'bob' }],
    ['setUserEnabled', { userId: 'bob', enabled: false }],
    ['grantAuthority', { userId: 'bob', authority: 'ROLE_super_admin' }],
    ['searchAudit', ALL],
  ] as const;
  for (const [useCase, input] of attempts as any)
    expect([useCase, input, await outcomeOf(job[useCase](input))]).toEqual([useCase, input, 'FORBIDDEN']);
});

test('a role with which a duty can be handed out, at any remove, is beyond it too', async () => {
  const policy = {
    dimensions: [{ name: 'app' }],
    permissions: ['setUp', 'read', 'appoint', 'lead', 'view'],
    roles: {
      Job: { permissions: ['setUp'] },
      Reader: { permissions: ['read'], grantedWith: 'appoint' },
      Appointer: { permissions: ['appoint'], grantedWith: 'lead' },
      Lead: { permissions: ['lead'] },
      Viewer: { permissions: ['view'], grantedWith: 'lead' },
    },
    duties: { configure: 'setUp', audit: 'read' },
  };
  const job = await withPolicyFile(policy, (path) => openWithJob({ policy: path }, 'Job'));
  const outcomes = {};
  for (const role of Object.keys(policy.roles)) {
    const grant = (on) => outcomeOf(job.grantRole({ to: { user: 'ann' }, role, on }));
    outcomes[role] = [await grant({}), await grant(SHOP)];
  }
  const onlyInAnApp = ['FORBIDDEN', 'OK'];
  expect(outcomes).toEqual({
    Job: onlyInAnApp,
    Reader: onlyInAnApp,
    Appointer: onlyInAnApp,
    Lead: onlyInAnApp,
    Viewer: ['OK', 'OK'],
  });
});

test('it is never borrowed', async () => {
  await openCoreForTest();
  const ann = await core.newUser('ann');
  const asked = ann.requestAccess({ role: 'Configure', on: {}, minutes: 60, reason: 'A new portal' });
  expect(await reasonOf(asked)).toBe('configureIsNotLent');
  // As when a role that was lent comes to have the duty by a change of the policy file.
  const grant = await core.grant('ann', 'Configure', {}, core.clock.time + DAY);
  await core.deps.grants.remove([grant.id]);
  await core.deps.grants.insert([{ ...grant, requestId: 'earlier' }]);
  expect(await outcomeOf(ann.savePortal(WIKI))).toBe('FORBIDDEN');
});

test("in strict mode a person's token still makes no secret", async () => {
  await openCoreForTest({ strict: true });
  await core.shell.savePortal(WIKI);
  const token = await core.tokenOf(core.admin);
  expect(await reasonOf(token.createClientSecret({ portal: 'wiki' }))).toBe('notByTokenIfStrict');
});

test('beside a borrowed ManageUsers, it appoints no manager for a group that holds a duty', async () => {
  await openCoreForTest();
  const ann = await core.holder('ann', 'Configure');
  const { id } = await ann.requestAccess({ role: 'ManageUsers', on: {}, minutes: 60, reason: 'A new hire' });
  await core.admin.decideRequest({ id, approve: true });
  for (const name of ['auditors', 'ops']) await core.shell.createGroup({ name });
  await core.grant({ group: 'auditors' }, 'Auditor');
  const appoint = (group) => reasonOf(ann.setGroupManager({ group, manager: 'ann' }));
  expect([await appoint('auditors'), await appoint('ops')]).toEqual(['roleIsLent', 'OK']);
});

test('its holder is listed among the administrators with no second factor', async () => {
  await openCoreForTest();
  await core.holder('ann', 'Configure');
  const { items } = await core.shell.findAdminsWithoutFactor({ limit: 10 });
  expect(items.map(({ userId }) => userId)).toEqual(['ann', 'apollo']);
});

test('its holder is shown the apps, requests, conflicts and unused grants that they can act on', async () => {
  await openCoreForTest();
  const [ann, bob] = [await core.holder('ann', 'Configure'), await core.holder('bob', 'Auditor')];
  await core.shell.registerResource({ scope: SHOP, owner: 'bob' });
  for (const [role, on] of Object.entries({ Viewer: SHOP, ManageUsers: {} }))
    await bob.requestAccess({ role, on, minutes: 60, reason: 'On call' });
  const policy = {
    permissions: ['pay'],
    roles: { maker: { permissions: ['pay'] }, checker: { permissions: ['pay'] } },
  };
  await ann.savePortal({ name: 'billing' });
  await ann.savePortalPolicy({ portal: 'billing', policy });
  for (const role of ['maker', 'checker']) await core.grant('bob', role, { _portal: 'billing' });
  await ann.savePortalPolicy({ portal: 'billing', policy: { ...policy, exclusive: [['maker', 'checker']] } });
  expect({
    apps: (await ann.listResources({ keyword: '', ...ALL })).items.map(({ name }) => name),
    requests: (await ann.listRequests({ of: 'toDecide', ...ALL })).items.map(({ role }) => role),
    conflicts: (await ann.findRoleConflicts({ limit: 10 })).items.map(({ holder }) => holder),
  }).toEqual({ apps: ['shop'], requests: ['Viewer'], conflicts: ['bob'] });

  core.clock.advance(100 * DAY);
  const unused = (await ann.findUnusedGrants({ limit: 50 })).items.map(({ grant }) => grant.role);
  expect({ Master: unused.includes('Master'), Auditor: unused.includes('Auditor') }).toEqual({
    Master: true,
    Auditor: false,
  });
});

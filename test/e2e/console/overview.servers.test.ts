import { DemoClock, LONG_AGO_MS, seedLooseEnds } from '../../../adapters/cli/demo/seed.ts';
import { trustedCall } from '../../../application/use-case/call.ts';
import { PASSWORD, startGatehouse } from '../../support/gatehouse.ts';
import { can, signedInTab } from './tab.ts';

const [OWNERLESS, UNUSED] = ['Nobody in charge', 'Access unused for 90 days'];

let server;
const shell = (name, input) => server.useCases[name](input, trustedCall('(shell)'));

beforeAll(async () => {
  const clock = new DemoClock();
  clock.behindMs = LONG_AGO_MS;
  server = await startGatehouse({ overrides: { Clock: clock } });
  await seedLooseEnds(server.useCases, clock, PASSWORD);
  await shell('startReview', { name: 'Last spring', on: { app: 'coupons' }, dueAt: clock.now() + 60_000 });
  clock.behindMs = 0;
  for (const userId of ['ann', 'bob', 'hr']) await shell('saveUser', { userId, password: PASSWORD });
  await shell('grantRole', { to: { user: 'hr' }, role: 'ManageUsers', on: {} });
});
afterAll(() => server?.close());

test("the demo's loose ends are listed, and each is mended from the overview", async () => {
  await shell('savePortal', { name: 'wiki' });
  const tab = await signedInTab(server.url, 'apollo', '/console/overview');
  expect({
    ownerless: await tab.rows(OWNERLESS),
    admins: await tab.column('Administrators with no second factor'),
    dormant: await tab.column('Dormant accounts'),
    tokens: await tab.column('Tokens that a leaver made', 2),
    reviews: await tab.column('Overdue reviews'),
    flaws: await tab.flaws(),
  }).toEqual({
    ownerless: [
      ['coupons app', 'No owner can sign in.', 'Grant a role'],
      ['coupons-team group', 'Its manager rui.costa has left.', 'Change manager'],
      ['wiki portal', 'No owner can sign in.', 'Add an owner'],
    ],
    admins: ['apollo', 'hr'],
    dormant: ['Sam, the summer intern sam.intern'],
    tokens: ['rui.costa'],
    reviews: ['Last spring'],
    flaws: [],
  });
  await tab.complete('Grant a role', { Person: 'bob' }, 'Grant');
  await tab.complete('Add an owner: wiki', { Person: 'bob' }, 'Add');
  await shell('setUserEnabled', { userId: 'ann', enabled: false });
  await tab.complete('Change manager: coupons-team', { Manager: 'ann' }, 'Save');
  expect(await tab.faultOf('Manager')).toContain('is disabled');
  await shell('setUserEnabled', { userId: 'ann', enabled: true });
  await tab.fill({ Manager: 'bob' });
  await tab.press('Save');
  expect(await tab.text()).toContain(`${OWNERLESS} Nothing needs attention.`);

  const bob = await signedInTab(server.url, 'bob', '/console/overview');
  await bob.complete('Revoke: sam.intern, Viewer, app coupons', {}, 'Revoke');
  expect(await bob.column(UNUSED)).toEqual(['rui.costa', 'rui.costa', 'rui.costa']);
  expect(await bob.texts('main h2')).not.toContain(OWNERLESS);

  const hr = await signedInTab(server.url, 'hr', '/console/overview');
  expect(await hr.texts('main :is(h2, [role=alert])')).toEqual([
    OWNERLESS,
    'Administrators with no second factor',
    'Dormant accounts',
    'Overdue reviews',
  ]);
});

test('each way of removing the last owner is warned of, and enabling shows the roles first', async () => {
  await shell('registerResource', { scope: { app: 'shop' }, owner: 'ann' });
  await shell('createGroup', { name: 'leads' });
  await shell('addGroupMembers', { group: 'leads', userIds: ['ann'] });
  await shell('savePortal', { name: 'builds', owners: [{ group: 'leads' }] });
  const { id } = await shell('startReview', { name: 'Now', on: { app: 'shop' }, dueAt: Date.now() + 1e9 });
  const tab = await signedInTab(server.url, 'apollo');
  const [app, portal] = ['app shop', 'portal builds'];
  for (const [path, buttons, names] of [
    ['users?id=ann', ['Disable', 'Delete', 'Remove: ROLE_user'], [app, portal]],
    ['users?id=ann', ['Revoke: ann, Master, app shop'], [app]],
    ['users?id=ann', ['Remove: leads'], [portal]],
    ['groups?id=leads', ['Remove: ann', 'Delete'], [portal]],
    ['portals?id=builds', ['Remove: leads'], [portal]],
  ] as const) {
    await tab.go(`/console/${path}`);
    for (const button of buttons) {
      await tab.press(button);
      const named = /nobody in charge of: (.*?)\./
        .exec(await tab.text('dialog'))?.[1]
        .split(', ')
        .sort();
      expect([path, button, named]).toEqual([path, button, names]);
      await tab.press('Cancel');
    }
  }

  await tab.go(`/console/reviews?id=${id}`);
  await tab.page.getByRole('button', { name: /^Remove: .*Master/ }).click();
  expect(await (await tab.settle()).text('dialog')).toContain(`nobody in charge of: ${app}.`);

  await tab.go('/console/users?id=ann');
  await tab.complete('Grant a role', { Role: 'Master', app: 'shop', Expires: 'In 1 hour' }, 'Grant');
  expect(await tab.text('dialog')).toContain('When it ends, nobody will be in charge of: app shop.');

  await tab.go('/console/users?id=ann&view=leaver');
  await tab.press('Disable and offboard');
  expect(await tab.text('[role=alert]')).toContain('With no successor');
  await tab.press('Offboard anyway');

  await tab.go('/console/users?id=ann');
  await tab.press('Enable');
  expect(await tab.text('dialog')).toMatch(/Master app shop.*Portal owner through leads/);
  expect([await tab.flaws(), await can(server, 'ann', 'AssignRole', { app: 'shop' })]).toEqual([[], false]);
  await tab.press('Enable');
  expect(await can(server, 'ann', 'AssignRole', { app: 'shop' })).toBe(true);
});

test("giving back ROLE_user shows the roles first, and demoting a group's manager is warned of", async () => {
  await shell('saveUser', { userId: 'eve', password: PASSWORD });
  await shell('grantRole', { to: { user: 'eve' }, role: 'Viewer', on: { app: 'shop' } });
  await shell('revokeAuthority', { userId: 'eve', authority: 'ROLE_user' });
  const tab = await signedInTab(server.url, 'apollo', '/console/users?id=eve');
  await tab.complete('Add authority', { Authority: 'ROLE_user' }, 'Add');
  expect(await tab.text('dialog')).toContain('Viewer app shop');
  expect(await can(server, 'eve', 'ViewConfig', { app: 'shop' })).toBe(false);
  await tab.press('Let them in');
  expect(await can(server, 'eve', 'ViewConfig', { app: 'shop' })).toBe(true);

  await shell('grantAuthority', { userId: 'eve', authority: 'ROLE_super_admin' });
  await shell('createGroup', { name: 'auditors', manager: 'eve' });
  await shell('grantRole', { to: { group: 'auditors' }, role: 'Auditor', on: {} });
  await tab.go('/console/users?id=eve');
  for (const button of ['Remove as administrator', 'Remove: ROLE_super_admin']) {
    await tab.press(button);
    expect(await tab.text('dialog')).toContain('nobody in charge of: group auditors.');
    await tab.press('Cancel');
  }
});

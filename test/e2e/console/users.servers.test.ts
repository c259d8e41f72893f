import { readFileSync } from 'node:fs';
import { trustedCall } from '../../../application/use-case/call.ts';
import { PASSWORD } from '../../support/gatehouse.ts';
import { ownServer } from '../../support/running.ts';
import { openTab, signedInTab } from './tab.ts';

async function start(settings?) {
  const server = await ownServer(settings);
  const shell = (name, input) => server.useCases[name](input, trustedCall('(shell)'));
  await server.newUser('ann');
  await shell('importUsers', { file: Buffer.from('username,enabled\nbob,\ncy,\ndee,no') });
  return { server, shell };
}
const select = async (tab, ...userIds) => {
  for (const userId of userIds) await tab.field(`Select: ${userId}`).check();
};

test('the list shows and filters by state and last sign-in, and acts on several at once', async () => {
  const { server, shell } = await start();
  await shell('createGroup', { name: 'ops' });
  const tab = await signedInTab(server.url, 'apollo', '/console/users');
  expect(await tab.column('Users', 4)).toEqual([
    'Active',
    'Active Super admin',
    'No password',
    'No password',
    'Disabled',
  ]);
  await tab.fill({ 'Last sign-in': 'In the last 7 days' });
  expect(await tab.column('Users')).toEqual(['ann', 'apollo']);

  await tab.fill({ 'Last sign-in': 'All', State: 'No password' });
  await tab.field('Select all on this page').check();
  await tab.press('Invite or reset');
  expect(await tab.text('dialog')).toMatch(/bob, cy .* left out: dee A link does not work while they are disabled/);
  await tab.press('Invite or reset');
  const [download] = await Promise.all([tab.page.waitForEvent('download'), tab.press('Download as CSV')]);
  expect([readFileSync(await download.path(), 'utf8').match(/account\/link/g).length, await tab.flaws()]).toEqual([
    2,
    [],
  ]);
  await tab.press('Done');
  await tab.fill({ State: 'Invited' });
  expect(await tab.column('Users')).toEqual(['bob', 'cy']);

  // Someone who is selected and then hidden by a filter is left alone.
  await tab.fill({ State: 'All' });
  await select(tab, 'ann', 'apollo', 'bob');
  await tab.filter('Search', 'q', 'a');
  await tab.complete('Add to a group', { Group: 'nowhere' }, 'Add to a group');
  expect(await tab.faultOf('Group')).toContain('no group');
  await tab.press('Cancel');
  await tab.complete('Disable', {}, 'Disable');
  await tab.go('/console/users?state=DISABLED');
  expect(await tab.column('Users')).toEqual(['ann', 'dee']);
  await select(tab, 'ann', 'dee');
  await tab.complete('Add to a group', { Group: 'ops' }, 'Add to a group');
  expect(await tab.column('Users', 2)).toEqual(['ops', 'ops']);
});

test('a generated password must be changed, and "Make administrator" is a button', async () => {
  const { server } = await start();
  const tab = await signedInTab(server.url, 'apollo', '/console/users');
  await tab.press('New user');
  await tab.fill({ Username: 'eve' });
  await tab.press('Generate one');
  await tab.page.waitForSelector('input[name=password]:not([type=password])');
  const password = await tab.field('Password').inputValue();
  await tab.press('Create');
  await tab.complete('Make administrator', {}, 'Make administrator');
  expect(await tab.text()).toContain('Must change password Super admin');

  const eve = await (await (await openTab(server.url)).go('/console/audit')).signIn('eve', password);
  expect([await eve.text('h1'), await eve.flaws()]).toEqual(['Change your password', []]);
  await eve.fill({ 'Current password': password, 'New password': PASSWORD, 'New password again': PASSWORD });
  await Promise.all([eve.page.waitForURL('**/console/audit'), eve.button('Save the password').click()]);
});

test('an import invites, and a control that would be refused says why beforehand', async () => {
  const { server, shell } = await start();
  await shell('grantRole', { to: { user: 'ann' }, role: 'ManageUsers', on: {} });
  await shell('grantRole', { to: { user: 'bob' }, role: 'Master', on: { app: 'shop' } });
  const ann = await signedInTab(server.url, 'ann', '/console/users?id=bob');
  const stateOf = () =>
    Promise.all(['Invite', 'Reset password', 'Disable'].map((name) => ann.button(name).getAttribute('aria-disabled')));
  expect([await stateOf(), await ann.text('.limits'), await ann.flaws()]).toEqual([
    ['true', 'true', null],
    expect.stringContaining('They hold access that you do not'),
    [],
  ]);
  await ann.go('/console/users?id=cy');
  expect(await stateOf()).toEqual([null, null, null]);
  expect(await (await ann.go('/console/users?id=apollo')).text('.limits')).toBe(
    'Only a super admin may change a super admin.',
  );

  const admin = await signedInTab(server.url, 'apollo', '/console/users');
  await admin.press('Import');
  await admin.page.setInputFiles('input[type=file]', {
    name: 'staff.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from('username\nfay\ngus\nann'),
  });
  await admin.field('Invite the new people who have no password').check();
  await admin.press('Preview');
  expect(await admin.text('dialog')).toContain('2 people will be invited.');
  await admin.page.locator('dialog [type=submit]').click();
  await admin.page.getByRole('table', { name: 'The links' }).waitFor();
  expect(await admin.column('The links')).toEqual(['fay', 'gus']);
});

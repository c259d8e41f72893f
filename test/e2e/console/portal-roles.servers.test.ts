import { seedPortals } from '../../../adapters/cli/demo/seed.ts';
import { trustedCall } from '../../../application/use-case/call.ts';
import { can, signedInTab, startCompany } from './tab.ts';

const PAGE = '/console/portals?id=backoffice';
const inRegion = (region) => ({ _portal: 'backoffice', region });

let server;
const run = (name, input) => server.useCases[name](input, trustedCall('(shell)'));

beforeAll(async () => {
  server = await startCompany();
  await seedPortals(server.useCases, 1);
});
afterAll(() => server?.close());

async function tryAs(tab, values) {
  const box = tab.page.getByRole('region', { name: 'Try a permission' });
  for (const [label, value] of Object.entries(values)) {
    const field = box.getByLabel(label, { exact: true });
    await (['Permission', 'region'].includes(label) ? field.selectOption(value) : field.fill(value));
    await field.blur();
  }
  await box.getByRole('button', { name: 'Try' }).click();
  return (await tab.settle()).text('.trial');
}

test('an owner reads the matrix, tries permissions, and makes the secret for AuthZEN', async () => {
  const tab = await signedInTab(server.url, 'amara.okafor', PAGE);
  expect(await tab.rows('Who holds what')).toContainEqual(['Pedro Alves pedro.alves', 'refunder', 'refunder', '']);
  expect(await tryAs(tab, { As: 'pedro.alves', Permission: 'refund', region: 'eu' })).toMatch(/^Allowed refunder/);
  expect(await tryAs(tab, { region: 'asia' })).toBe('Not allowed They hold none of these roles there: refunder.');
  expect(await tryAs(tab, { Permission: 'edit', createdBy: 'pedro.alves@example.com' })).toMatch(
    /^Allowed clerk through/,
  );
  expect(await tab.flaws()).toEqual([]);

  await tab.complete('Make a secret', {}, 'Create');
  const secret = await tab.field('Secret').inputValue();
  await tab.press('Done');
  const answer = await fetch(`${server.url}/access/v1/evaluation`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', authorization: `Basic ${btoa(`backoffice:${secret}`)}` },
    body: JSON.stringify({
      subject: { type: 'user', id: 'guo.lei' },
      action: { name: 'refund' },
      resource: { type: 'region', id: 'eu' },
    }),
  });
  const { search } = new URL(/"([^"]*console\/requests[^"]*)"/.exec(await answer.text())[1], server.url);

  const asker = await signedInTab(server.url, 'guo.lei', `/console/requests${search}`);
  await asker.fill({ Reason: 'Standing in' });
  await asker.press('Send the request');
  expect(await asker.column('My requests')).toEqual(['refunder portal backoffice region eu']);
});

test('someone who is no owner hands out roles in their region, and decides its requests', async () => {
  const asker = await signedInTab(server.url, 'sun.hao', '/console/requests');
  const wish = {
    'Access to': 'A role in a portal',
    Portal: 'BackOffice',
    Role: 'clerk',
    region: 'eu',
    Reason: 'Audit',
  };
  await asker.complete('Ask for access', wish, 'Send the request');

  const tab = await signedInTab(server.url, 'hannah.weber', '/console/requests');
  await tab.complete('Approve: sun.hao, clerk, portal backoffice · region eu', {}, 'Approve');
  await tab.follow('Portals');
  await tab.follow('Back office');
  await tab.press('Grant a role');
  expect(await tab.texts('dialog [name=role] option')).toEqual(['Choose…', 'clerk', 'refunder']);
  await tab.fill({ Person: 'amara.okafor', Role: 'refunder' });
  await tab.press('Grant');
  expect(await tab.text('dialog .error')).toContain('would hold both');
  await tab.fill({ Person: 'zhao.xin' });
  await tab.press('Grant');
  const may = (user, permission) => can(server, user, permission, inRegion('eu'));
  expect([await may('zhao.xin', 'refund'), await may('sun.hao', 'view')]).toEqual([true, true]);
  expect((await tab.column('Who holds what')).join()).not.toContain('wu.ting');
  await tab.page
    .getByRole('row', { name: /zhao.xin/ })
    .getByRole('button')
    .click();
  await tab.press('Revoke: zhao.xin, refunder, portal backoffice · region eu');
  await tab.press('Revoke');
  expect(await may('zhao.xin', 'refund')).toBe(false);
});

test("a portal's roles are granted from a denial and a person's page, and limit a token", async () => {
  const tab = await signedInTab(server.url, 'apollo', '/console/check');
  await tab.fill({ Person: 'lin.yue', Portal: 'backoffice', Permission: 'approve', region: 'us' });
  await tab.press('Check');
  await tab.complete('Grant a role', {}, 'Grant');
  expect(await tab.text('.answer')).toMatch(/^Allowed .* approver portal backoffice region us/);

  await tab.go('/console/users?id=lin.yue');
  await tab.complete('Grant a role', { Portal: 'backoffice', Role: 'lead' }, 'Grant');
  expect((await tab.rows('Grants')).map((row) => row.slice(0, 2))).toContainEqual([
    'lead',
    'portal backoffice every region',
  ]);

  await tab.go('/');
  await tab.press('New token');
  await tab.page.locator('dialog [name=narrow]').check();
  await tab.fill({ Name: 'refunds', Portal: 'backoffice', region: 'eu' });
  await tab.field('refund').check();
  await tab.field('Enter').check();
  await tab.press('Create');
  await tab.press('Done');
  expect(await tab.text()).toContain('portal backoffice region eu refund, Enter');
});

test('exclusive roles that someone holds together are listed, and one can be revoked there', async () => {
  const policy = await run('findPortalPolicy', { portal: 'backoffice' });
  await run('savePortalPolicy', { portal: 'backoffice', policy: { ...policy, exclusive: [['clerk', 'approver']] } });
  const tab = await signedInTab(server.url, 'amara.okafor', PAGE);
  expect(await tab.column('Exclusive roles held together')).toEqual(['amara.okafor']);
  await tab.complete('Revoke: amara.okafor, approver, portal backoffice', {}, 'Revoke');
  expect(await tab.rows('Exclusive roles held together')).toEqual([]);
});

test('a request for a permission is filled in with a role that the person may hold', async () => {
  await run('savePortal', { name: 'till' });
  const roles = { payer: {}, approver: { permissions: ['approve'] }, lead: { permissions: ['approve', 'view'] } };
  const policy = { permissions: ['approve', 'view'], roles, exclusive: [['payer', 'approver']] };
  await run('savePortalPolicy', { portal: 'till', policy });
  await run('grantRole', { to: { user: 'guo.lei' }, role: 'payer', on: { _portal: 'till' } });
  const chosenFor = async (user) => {
    const tab = await signedInTab(server.url, user, '/console/requests?permission=approve&portal=till');
    return tab.field('Role').inputValue();
  };
  expect([await chosenFor('sun.hao'), await chosenFor('guo.lei')]).toEqual(['approver', 'lead']);
});

test('someone who holds only Configure manages groups, services and apps, and no page refuses them', async () => {
  await server.newUser('cora');
  await run('grantRole', { to: { user: 'cora' }, role: 'Configure', on: {} });
  const tab = await signedInTab(server.url, 'cora');
  const errors = async () => [tab.page.url(), await tab.texts('.error')];
  const expectNoError = async () => expect(await errors()).toEqual([tab.page.url(), []]);
  for (const page of ['requests', 'report', 'overview', 'reviews', 'portals', 'portals?id=backoffice']) {
    await tab.go(`/console/${page}`);
    await expectNoError();
  }
  await tab.follow('Groups');
  await tab.complete('New group', { Name: 'night-shift' }, 'Create');
  await tab.complete('Change manager', { Manager: 'cora' }, 'Save');
  await expectNoError();
  await tab.follow('Services and tokens');
  await tab.complete('New service', { Name: 'nightly' }, 'Create');
  await expectNoError();
  await tab.complete('Delete', {}, 'Delete');
  await tab.follow('Access');
  await tab.complete('Register app', { Name: 'night-app' }, 'Register');
  await expectNoError();
  expect({
    manager: (await run('findGroup', { group: 'night-shift' })).manager,
    service: await run('findSubjectUid', { service: 'nightly' }),
    runsApp: await can(server, 'cora', 'AssignRole', { app: 'night-app' }),
  }).toEqual({ manager: 'cora', service: null, runsApp: true });
});

test('a portal that only has roles has no tile, and folds away its sign-in settings but no grant', async () => {
  const tab = await signedInTab(server.url, 'amara.okafor', PAGE);
  const panels = async () => (await tab.texts('h2:visible')).filter((it) => /Areas|enter|OpenID|told of/.test(it));
  expect(await panels()).toEqual([]);
  await tab.page.getByText('Settings for signing in to this portal').click();
  expect([await panels(), await tab.flaws()]).toEqual([
    ['Areas', 'Who may enter', 'OpenID Connect', 'Groups that it is told of'],
    [],
  ]);

  await run('grantEntry', { portal: 'backoffice', to: { user: 'amara.okafor' } });
  await tab.go(PAGE);
  await tab.page.getByRole('table', { name: 'Who may enter' }).waitFor();
  expect(await panels()).toEqual(['Who may enter']);
  await tab.go('/');
  const tiles = (await tab.texts('.tiles li')).join();
  expect(tiles).toMatch(/Company wiki/);
  expect(tiles).not.toMatch(/Back office/);
});

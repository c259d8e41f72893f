import { trustedCall } from '../../../application/use-case/call.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { signedInTab, startCompany } from './tab.ts';

test('everyone may use the wiki, and only ops its /admin: set up by a super admin and an owner, and seen by a plain user', async () => {
  const server = forThisTest(await startCompany());
  const admin = await signedInTab(server.url, 'apollo');
  await admin.follow('Portals');
  await admin.complete('Add a portal', { Name: 'wiki', Title: 'Team wiki', Address: 'wiki.example.com' }, 'Add');
  expect(await admin.faultOf('Address')).toContain('such as https://wiki.example.com');
  await admin.fill({ Address: 'https://wiki.example.com/' });
  await admin.press('Add');
  await admin.complete('Add an area', { Name: 'admin', Paths: '/admin/*' }, 'Save');
  expect(await admin.faultOf('Paths')).toContain('needs no *');
  await admin.fill({ Paths: '/admin\n\n/settings/' });
  await admin.press('Save');
  expect(await admin.column('Areas', 1)).toEqual(['All other paths', '/admin /settings']);
  await admin.complete('Add an owner', { Person: 'grace.kim' }, 'Add');
  await admin.fill({ Proxy: 'nginx', 'The portal’s own host and port': '10.0.0.5:8080' });
  await admin.page.click('summary');
  expect((await admin.texts('pre')).join()).toMatch(
    /upstream gatehouse.*auth_request.*server_name wiki\.example\.com;.*10\.0\.0\.5:8080/,
  );
  expect(await admin.flaws()).toEqual([]);

  const owner = await signedInTab(server.url, 'grace.kim', '/console/portals');
  await owner.follow('Team wiki');
  expect(await owner.texts('main button')).toEqual([
    'Access report',
    'Let someone in',
    'Try',
    'Define roles',
    '',
    'Copy',
    'Let people find it',
  ]);
  await owner.complete('Let someone in', { Group: 'everyone' }, 'Let in');
  await owner.complete('Let someone in', { Group: 'site-reliability', Area: 'admin' }, 'Let in');
  const verdictFor = async (As) => {
    await owner.fill({ Address: 'https://wiki.example.com/admin/users', As });
    await owner.press('Try');
    return owner.text('.trial');
  };
  expect(await verdictFor('ben.carter')).toMatch(/^They are refused\. Area admin of Team wiki: they have no entry\./);
  expect(await verdictFor('liu.yang')).toBe(
    'They get in. Area admin of Team wiki: they have entry through the group site-reliability.',
  );
  expect(await owner.flaws()).toEqual([]);
  await owner.press('Revoke: site-reliability, Entry, portal wiki · area admin');
  await owner.press('Revoke');
  expect(await owner.text('.trial')).toMatch(/^They are refused/);

  const ben = await signedInTab(server.url, 'ben.carter');
  expect(await ben.page.getByRole('link', { name: 'Team wiki' }).getAttribute('href')).toBe('https://wiki.example.com');
  expect(await ben.texts('nav a')).not.toContain('Portals');

  await admin.press('Delete');
  await admin.press('Delete');
  expect(await (await ben.go('/')).text()).toContain('You have no entry to any portal yet.');
});

test('a super admin makes a portal an OpenID Connect client, and its owner reads the values', async () => {
  const server = forThisTest(await startCompany());
  const portal = { name: 'grafana', url: 'https://grafana.example.com', owners: [{ user: 'grace.kim' }] };
  await server.useCases.savePortal(portal, trustedCall('(shell)'));
  const admin = await signedInTab(server.url, 'apollo', '/console/portals');
  await admin.follow('grafana');
  await admin.complete('Set up: OpenID Connect', { 'Redirect addresses': 'https://grafana.example.com/*' }, 'Save');
  expect(await admin.faultOf('Redirect addresses')).toContain('no password, * or #');
  expect(await admin.flaws()).toEqual([]);
  await admin.fill({ 'Redirect addresses': 'https://grafana.example.com/login/generic_oauth \n\n' });
  await admin.press('Save');
  const first = await admin.field('Secret').inputValue();
  await admin.press('Done');
  const works = async (client_secret) =>
    (await server.client().request('/oidc/introspect', { form: { client_id: 'grafana', client_secret, token: 'x' } }))
      .ok;

  await admin.complete('New secret', { 'The present secret goes on working': 'For a week' }, 'Create');
  const second = await admin.field('Secret').inputValue();
  await admin.press('Done');
  expect([await works(first), await works(second), await works('other')]).toEqual([true, true, false]);
  expect(await admin.column('Secrets', 2)).toEqual(['When it is replaced', 'in 7 days']);
  expect(await admin.page.content()).not.toContain(second);

  const owner = await signedInTab(server.url, 'grace.kim', '/console/portals');
  await owner.follow('grafana');
  await owner.page.getByText('Endpoints, for software').click();
  const values = await owner.texts('.values code');
  const discovery = await (await fetch(values[1])).json();
  const { issuer, authorization_endpoint, token_endpoint, userinfo_endpoint, jwks_uri, end_session_endpoint } =
    discovery;
  expect(values.toSpliced(1, 1)).toEqual([
    issuer,
    'grafana',
    'openid profile email groups',
    authorization_endpoint,
    token_endpoint,
    userinfo_endpoint,
    jwks_uri,
    end_session_endpoint,
  ]);
  expect([await owner.button('New secret').count(), await owner.flaws()]).toEqual([0, []]);

  await admin.complete('Change: Token lives', { 'Offline access lasts unused (days)': '30' }, 'Save');
  expect(await admin.texts('.values code')).toContain('openid profile email groups offline_access');
});

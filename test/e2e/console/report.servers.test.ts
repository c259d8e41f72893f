import { readFileSync } from 'node:fs';
import { servePortals } from '../../../adapters/cli/demo/portal-server.ts';
import { seedPortals } from '../../../adapters/cli/demo/seed.ts';
import { trustedCall } from '../../../application/use-case/call.ts';
import { submitSignIn } from '../../support/browser.ts';
import { PASSWORD } from '../../support/gatehouse.ts';
import { openTab, signedInTab, startCompany } from './tab.ts';

const PRO = { app: 'shop', env: 'PRO' };

let server;
let clock;
let portals;
beforeAll(async () => {
  server = await startCompany();
  ({ clock } = server.deps);
  portals = await servePortals(server.url);
  await seedPortals(server.useCases, portals.port);
});
afterAll(() => Promise.all([server?.close(), portals?.close()]));

test('someone who is refused asks by the button, an owner approves, and both see it', async () => {
  const wiki = `http://wiki.localhost:${portals.port}`;
  const chen = await openTab(server.url, { alsoAllowed: wiki });
  await chen.page.goto(`${wiki}/admin`);
  await submitSignIn(chen.page, 'chen.jing', PASSWORD);
  await chen.page.getByRole('link', { name: 'Ask for access' }).click();
  await chen.field('Reason').fill('Fix the menu');
  expect([await chen.field('Portal').inputValue(), await chen.field('Area').inputValue(), await chen.flaws()]).toEqual([
    'wiki',
    'admin',
    [],
  ]);
  await chen.press('Send the request');
  expect(await chen.column('My requests', 4)).toEqual(['Pending']);

  const li = await signedInTab(server.url, 'li.wei');
  await li.page.getByText('2 requests wait for your decision.').waitFor();
  await li.follow('Go to Requests');
  expect(await li.column('Waiting for your decision')).toEqual(['chen.jing', 'ben.carter']);
  await li.page.getByRole('button', { name: /^Approve: chen/ }).click();
  await li.fill({ Note: 'Go ahead' });
  await li.press('Approve');
  expect(await li.column('Waiting for your decision')).toEqual(['ben.carter']);

  await chen.go('/');
  await chen.page.getByText(/Your request for .*wiki.*: approved/).waitFor();
  expect((await chen.page.goto(`${wiki}/admin`)).status()).toBe(200);
});

test('an auditor finds who could release to production last week, and exports it', async () => {
  const tab = await signedInTab(server.url, 'farah.haddad', '/console/report');
  await tab.fill({ 'Report on': 'app' });
  await tab.fill(PRO);
  await tab.press('Show');
  expect(await tab.text('.report')).not.toContain('incident 4127');
  await tab.page.getByRole('button', { name: /^kavya.nair, ReleaseNamespace/ }).click();
  await tab.settle();
  expect(await tab.text('.report')).toMatch(
    /li.wei Checkout times out, incident 4127.*Tom Walsh.*through release-managers/,
  );
  const [download] = await Promise.all([tab.page.waitForEvent('download'), tab.button('Export CSV').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toMatch(
    /"kavya.nair","Kavya Nair","ReleaseNamespace",.*"app=shop env=PRO",.*incident 4127"/,
  );
  await tab.fill({ 'As at': '2020-01-01T09:00' });
  await tab.press('Show');
  expect(await tab.faultOf('As at')).toMatch(/^History begins at/);
  await tab.go('/console/audit?resource=shop&role=ReleaseNamespace&kind=request.denied');
  expect(await tab.column('Log', 3)).toEqual(['noah.fischer']);
});

/** As a field takes it. */
const local = (time) =>
  new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 19).replace(/:00$/, '');

test('the report covers a period and a permission, and says who added a member', async () => {
  const tab = await signedInTab(server.url, 'farah.haddad', '/console/report?on.app=shop&on.env=PRO');
  await tab.fill({ When: 'During a period' });
  const daysAgo = (Date.now() - Date.parse(`${await tab.field('From').inputValue()}Z`)) / 86_400_000;
  expect(daysAgo).toBeCloseTo(7, 1);
  await tab.press('Show');
  expect(await tab.text('.timeline output')).toMatch(/\d.* to now$/);
  await tab.fill({ From: '2020-01-01T09:00' });
  await tab.press('Show');
  expect(await tab.faultOf('From')).toMatch(/^History begins at/);
  await tab.fill({ From: local(Date.now() - 10 * 86_400_000), Permission: 'ReleaseNamespace' });
  await tab.press('Show');
  const text = await tab.text('.report');
  expect(text).toMatch(
    /Kavya Nair.*incident 4127.*Tom Walsh.*No second factor.*through release-managers added by apollo on/,
  );
  expect([text.includes('ModifyNamespace'), await tab.flaws()]).toEqual([false, []]);
  const [download] = await Promise.all([tab.page.waitForEvent('download'), tab.button('Export CSV').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toMatch(
    /"tom.walsh",.*"20[^"]*Z","20[^"]*Z","apollo","20[^"]*Z"/,
  );
  await tab.page.getByRole('button', { name: /^tom.walsh, in the group release-managers/ }).click();
  await tab.settle();
  expect([await tab.field('When').inputValue(), await tab.text('.report')]).toEqual([
    '',
    expect.stringContaining('Tom Walsh'),
  ]);
});

test('for a past date, the report and "Who can" offer the permissions and values of that date', async () => {
  const { useCases } = server;
  const call = () => trustedCall('(shell)');
  const save = (permission, region) => {
    const [dimensions, roles] = [[{ name: 'region', values: [region] }], { clerk: { permissions: [permission] } }];
    return useCases.savePortalPolicy(
      { portal: 'ledger', policy: { dimensions, permissions: [permission], roles }, force: true },
      call(),
    );
  };
  clock.behindMs = 10_000;
  await useCases.savePortal({ name: 'ledger' }, call());
  await save('refund', 'us');
  await useCases.grantRole({ to: { user: 'li.wei' }, role: 'clerk', on: { _portal: 'ledger', region: 'us' } }, call());
  const then = local(clock.now() + 2000);
  clock.behindMs = 0;
  await save('view', 'eu');
  const tab = await signedInTab(server.url, 'apollo', '/console/report?portal=ledger');
  await tab.fill({ 'As at': then });
  await tab.fill({ Permission: 'refund', region: 'us' });
  await tab.press('Show');
  expect(await tab.text('.report')).toMatch(/li.wei.*clerk/);
  await tab.go('/console/portals?id=ledger');
  await tab.fill({ 'As at': then });
  const form = tab.page.getByRole('region', { name: 'Who can' });
  await form.getByLabel('Permission').selectOption('refund');
  await form.getByLabel('region').selectOption('us');
  await tab.press('List them');
  expect(await tab.column('Who can')).toEqual(['李伟 li.wei']);
});

test('"Who can" shows a part, and the grant dialog warns before a slip', async () => {
  const tab = await signedInTab(server.url, 'li.wei', '/console/access?id=shop');
  await tab.fill({ Permission: 'ReleaseNamespace', env: 'PRO' });
  await tab.press('List them');
  expect(await tab.rows('Who can')).toContainEqual(['李伟 li.wei', 'ReleaseNamespace', 'Only namespace application']);
  const lastWeek = new Date(Date.now() - 8.5 * 86_400_000 - new Date().getTimezoneOffset() * 60_000);
  await tab.fill({ 'As at': lastWeek.toISOString().slice(0, 16) });
  await tab.press('List them');
  expect(await tab.column('Who can')).toEqual(expect.arrayContaining(['Kavya Nair kavya.nair', 'Tom Walsh tom.walsh']));
  await tab.complete('Grant a role', { Person: 'zhao.xin', Role: 'Viewer', env: 'production' }, 'Grant');
  expect(await tab.text('dialog [role=alert]')).toBe(
    'No grant has the env “PRODUCTION” so far. Others have: DEV, FAT, PRO.',
  );
  await tab.fill({ env: '', Expires: 'In 1 hour', Reason: 'Moves to search' });
  await tab.press('Grant anyway');
  expect(await tab.text('dialog [role=alert]')).toMatch(/^They hold this with no expiry/);
  await tab.press('Grant anyway');
  await tab.go('/console/report?on.app=shop');
  expect(await tab.text('.report')).toContain('changed by li.wei Moves to search');
});

import { seedPortals } from '../../../adapters/cli/demo/seed.ts';
import { can, signedInTab, startCompany } from './tab.ts';

/** Nothing here visits the portals, so nothing serves them. */
const UNUSED_PORT = 9;

let server;
beforeAll(async () => {
  server = await startCompany();
  await seedPortals(server.useCases, UNUSED_PORT);
});
afterAll(() => server?.close());

test('a leaver is offboarded on one page', async () => {
  const data = JSON.stringify({ superAdmins: ['amara.okafor'] });
  await server.deps.bookmarks.insert([{ name: 'apollo-1', data, version: 0 }]);
  const tab = await signedInTab(server.url, 'apollo', '/console/users?id=amara.okafor');
  await tab.press('Offboard');
  expect(await tab.column('What they alone own or manage')).toEqual([
    'Master',
    'Portal owner',
    'ModifyNamespace',
    'ReleaseNamespace',
    'Manager',
  ]);
  await tab.fill({ 'Hand it on to': 'guo.lei', Note: 'Ticket 9' });
  await tab.press('Disable and offboard');
  expect(await tab.text()).toMatch(/Disabled.*Nothing depends on them alone.*successor guo.lei.*Ticket 9/);
  expect(await tab.text()).toContain('They have been offboarded.');
  expect(await tab.button('Disable and offboard').count()).toBe(0);
  expect(await tab.text('.notice.warning')).toContain('Apollo’s setting superAdmin still named them');
  expect(await can(server, 'guo.lei', 'AssignRole', { app: 'payments' })).toBe(true);
});

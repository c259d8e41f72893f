import { BILLING_POLICY } from '../../support/back-office.ts';
import { basic } from '../../support/client.ts';
import { startGatehouse } from '../../support/gatehouse.ts';
import { signedInTab } from '../console/tab.ts';
import { QUESTION, withBackOffices } from './scene.ts';

let scene;
beforeAll(async () => {
  scene = await withBackOffices(await startGatehouse());
});
afterAll(() => scene?.close());

const evaluate = (authorization, json = QUESTION) =>
  scene.client({ authorization }).request('/access/v1/evaluation', { json });

test('an owner makes the secret, and a super admin who makes the portal a client does not cut its checks off', async () => {
  await scene.shell.savePortal({ name: 'returns', owners: [{ user: 'ann' }] });
  await scene.shell.savePortalPolicy({ portal: 'returns', policy: BILLING_POLICY });
  const owner = await signedInTab(scene.url, 'ann', '/console/portals?id=returns');
  await owner.complete('Make a secret', {}, 'Create');
  const authorization = basic('returns', await owner.field('Secret').inputValue());
  await owner.press('Done');
  expect([(await evaluate(authorization)).status, await owner.flaws()]).toEqual([200, []]);
  expect(await owner.text()).toContain(`${scene.url}/access/v1/evaluation`);

  const admin = await signedInTab(scene.url, 'apollo', '/console/portals?id=returns');
  await admin.page.locator('details.folded > summary').click();
  await admin.page.getByRole('button', { name: /^Set up/ }).click();
  await admin.fill({ 'Redirect addresses': 'https://returns.test/cb' });
  await admin.press('Save');
  const secret = await admin.field('Secret').inputValue();
  const signsIn = await scene.shell.checkClientSecret({
    portal: await scene.shell.findPortal({ name: 'returns' }),
    secret,
  });
  expect([signsIn, (await evaluate(authorization)).status]).toEqual([true, 200]);
});

test("a denial's address leads through the sign-in to a request that is filled in", async () => {
  const json = { ...QUESTION, resource: { type: 'region', id: 'us' } };
  const { context } = await (await evaluate(scene.billing.headers.authorization, json)).json();
  const { origin, pathname, search } = new URL(context.request_url);
  const tab = await signedInTab(origin, 'bob', pathname + search);
  await tab.fill({ Reason: 'A customer in Ohio' });
  await tab.press('Send the request');
  const { accessRequests } = await (await scene.admin()).data('{ accessRequests(of: ALL) { items { role scope } } }');
  expect(accessRequests.items).toEqual([{ role: 'refunder', scope: { _portal: 'billing', region: 'us' } }]);
});

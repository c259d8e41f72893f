import { fileURLToPath } from 'node:url';
import { trustedCall } from '../../../application/use-case/call.ts';
import { PEOPLE, startCasServer } from '../../support/cas-server.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { startGatehouse, TestClock } from '../../support/gatehouse.ts';
import { freePort } from '../../support/processes.ts';
import { can, openTab, signedInTab } from './tab.ts';

const MINUTE = 60_000;

test('under a path prefix it stays there, and an ended session returns to the same page', async () => {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}/sso/gate`;
  const clock = new TestClock();
  forThisTest(await startGatehouse({ port, publicUrl: url, overrides: { Clock: clock } }));
  const tab = await openTab(url);
  const addresses = [];
  tab.page.on('request', (request) => addresses.push(request.url()));
  await (await tab.go('/console/users?q=apo')).signIn('apollo');
  expect(await tab.column('Users')).toEqual(['apollo']);
  await tab.follow('apollo');

  await tab.press('Edit');
  clock.advance(31 * MINUTE);
  await Promise.all([tab.page.waitForURL(/\/signin\?rd=/), tab.button('Save').click()]);
  await tab.signIn('apollo');
  expect([tab.page.url(), await tab.text('h1')]).toEqual([`${url}/console/users?id=apollo`, 'apollo']);
  const links = await tab.page.locator('a:not(.skip)').evaluateAll((all) => all.map((it) => it.href));
  expect([...addresses, ...links].filter((it) => !it.startsWith(`${url}/`))).toEqual([]);
});

test('an open tab keeps its session alive, and leaves for the sign-in page by itself once it has ended', async () => {
  const clock = new TestClock();
  const server = forThisTest(await startGatehouse({ sessionIdle: '5m', overrides: { Clock: clock } }));
  const tab = await openTab(server.url);
  await tab.page.clock.install();
  const beaten = (act) =>
    Promise.all([tab.page.waitForResponse((it) => it.request().postData()?.includes('WhoAmI')), act()]);
  await tab.go('/console/groups');
  await beaten(() => tab.signIn('apollo'));
  const steps = await tab.page.evaluate('history.length');
  for (let beat = 0; beat < 3; beat++) {
    clock.advance(4 * MINUTE);
    await beaten(() => tab.page.clock.fastForward(MINUTE));
  }
  expect([await tab.text('h1'), await tab.page.evaluate('history.length')]).toEqual(['Groups', steps]);

  clock.advance(6 * MINUTE);
  await tab.page.clock.fastForward(MINUTE);
  await tab.page.waitForURL(`${server.url}/signin?rd=%2Fconsole%2Fgroups`);
});

test('its fields come from the policy, even one with a dimension named like another field', async () => {
  const server = forThisTest(
    await startGatehouse({ policy: fileURLToPath(new URL('wiki.policy.json', import.meta.url)) }),
  );
  await server.newUser('ann');
  const tab = await signedInTab(server.url, 'apollo', '/console/access');
  await tab.complete('Register space', { Name: 'handbook' }, 'Register');
  await tab.press('Grant a role');
  expect(await tab.texts('dialog fieldset label')).toEqual(['space', 'role']);
  await tab.fill({ Person: 'ann', Role: 'Reader', role: 'intern' });
  await tab.press('Grant');
  await tab.press('Grant anyway');
  expect(await tab.rows('Who holds what')).toEqual([
    ['ann', 'Reader', ''],
    ['apollo', 'Keeper', 'Keeper'],
  ]);
  expect(await can(server, 'ann', 'Read', { space: 'handbook', role: 'intern' })).toBe(true);
  for (const path of ['/', '/console/access', '/console/access?id=handbook', '/console/check']) {
    expect(await (await tab.go(path)).text()).not.toMatch(/\b(app|env|cluster|namespace|Master)\b/i);
  }
  await (await tab.go('/console/access?id=handbook')).complete('Delete', {}, 'Delete');
  expect(await tab.text()).toContain('No space yet.');
});

test('under cas there are no controls for local accounts, and the heartbeat passes through the server', async () => {
  const cas = forThisTest(await startCasServer());
  await cas.setPeople(PEOPLE);
  const server = forThisTest(
    await startGatehouse({ profile: 'cas', casUrl: cas.url, superAdmins: 'Ada', adminPassword: undefined }),
  );
  const tab = await openTab(server.url, { alsoAllowed: new URL(cas.url).origin });
  const renewed = tab.page.waitForResponse((it) => it.url().includes('ticket=') && it.frame().parentFrame());
  await tab.page.goto(`${server.url}/signin/cas`);
  await tab.page.fill('[name=username]', 'Ada');
  await tab.page.fill('[name=password]', 'any');
  await tab.page.press('[name=password]', 'Enter');
  expect((await renewed).status()).toBe(200);

  expect(await (await tab.settle()).texts('main button')).toEqual(['End other sessions', 'New token']);
  await tab.follow('Users');
  expect(await tab.texts('main button')).toEqual([]);
  await server.deps.accountWriter.create({ userId: 'bo', source: 'local' }, trustedCall('(shell)'));
  await (await tab.go('/console/users?id=bo')).complete('Change source', { Source: 'CAS' }, 'Change source');
  expect(await tab.text('.facts')).toContain('Source CAS');
  expect(await tab.texts('.heading:has(h1) button')).toEqual([
    'Audit log',
    'Make administrator',
    'Disable',
    'Offboard',
    'Delete',
  ]);

  const cy = await server.deps.accountWriter.create({ userId: 'cy', source: 'local' }, trustedCall('(shell)'));
  await tab.go('/console/users?id=cy');
  await server.deps.accountManager.change(cy, trustedCall('(shell)'), (it) => ({ ...it, source: 'ldap' }));
  await tab.complete('Change source', { Source: 'CAS' }, 'Change source');
  expect(await tab.text('dialog [role=alert]')).toContain('cy has changed');
});

test('under the default profile it says that there is no sign-in, and every page opens', async () => {
  const server = forThisTest(await startGatehouse({ profile: 'default', adminPassword: undefined }));
  const tab = await (await openTab(server.url)).go('/');
  expect(await tab.text()).toContain('This Gatehouse has no sign-in');
  expect(await tab.texts('button')).toEqual([]);
  for (const page of [
    'users',
    'users?id=apollo',
    'groups',
    'access',
    'check?permission=ViewConfig',
    'services',
    'audit',
  ]) {
    expect([page, await (await tab.go(`/console/${page}`)).texts('[role=alert]')]).toEqual([page, []]);
  }
});

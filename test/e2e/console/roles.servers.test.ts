import { trustedCall } from '../../../application/use-case/call.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { PASSWORD } from '../../support/gatehouse.ts';
import { can, signedInTab, startCompany } from './tab.ts';

const MATRIX = 'Who holds what';

let server;
beforeEach(async () => {
  server = forThisTest(await startCompany());
});

const grant = (user, role, on) => server.useCases.grantRole({ to: { user }, role, on }, trustedCall('(shell)'));

describe('an app owner', () => {
  test('sees at a glance who can release to production', async () => {
    const tab = await signedInTab(server.url, 'li.wei');
    expect(await tab.texts('nav a')).toEqual([
      'My account',
      'Requests 1',
      'Check access',
      'Groups',
      'Access',
      'Overview',
      'Access reviews',
      'Access report',
      'GraphiQL',
    ]);
    await tab.follow('Access');
    expect(await tab.rows('Access')).toEqual([
      ['search', 'You hold a role in it'],
      ['shop', 'You hand out its roles'],
    ]);
    await tab.follow('shop');
    expect(await tab.button('Delete').count()).toBe(0);
    await tab.fill({ 'Roles with': 'ReleaseNamespace' });
    const [all, one] = ['ReleaseNamespace', 'ReleaseNamespace namespace application'];
    expect(await tab.texts('.matrix th')).toEqual(['Holder', 'DEV', 'FAT', 'PRO', 'Any other env']);
    expect(await tab.rows(MATRIX)).toEqual([
      ['release-managers Group', '', '', all, ''],
      ['shop-developers Group', all, '', '', ''],
      ['测试团队 Group', '', all, '', ''],
      ['李伟 li.wei', one, one, one, one],
      ['deploy-bot Service', all, all, '', ''],
    ]);

    await tab.fill({ Permission: 'ReleaseNamespace', env: 'PRO' });
    await tab.press('List them');
    expect(await tab.column('Who can')).toEqual([
      'apollo',
      'Elena Petrova elena.petrova',
      '李伟 li.wei',
      'Maya Singh maya.singh',
      '张强 zhang.qiang',
    ]);
    expect(await tab.flaws()).toEqual([]);
  });

  test('sees the grants that name no app, which only a wider hand can revoke', async () => {
    await grant('wu.ting', 'ReleaseNamespace', { env: 'PRO' });
    const [releases, views] = ['ReleaseNamespace in every app', 'Viewer in every app'];
    const owner = await signedInTab(server.url, 'li.wei', '/console/access?id=shop');
    const rows = await owner.rows(MATRIX);
    expect(rows).toContainEqual(['吴婷 wu.ting', '', '', releases, '']);
    expect(rows).toContainEqual(['site-reliability Group', views, views, views, views]);
    expect(await owner.text('.matrix')).not.toMatch(/ManageUsers|CheckAccess|CreateApplication|payments-team/);
    await owner.press(releases);
    expect(await owner.texts('dialog .actions button')).toEqual(['Close']);

    await grant('li.wei', 'Master', { env: 'PRO' });
    await owner.go('/console/access?id=shop');
    await owner.press(releases);
    await owner.complete('Revoke: wu.ting, ReleaseNamespace, every app · env PRO', {}, 'Revoke');
    expect(await owner.column(MATRIX)).not.toContain('吴婷 wu.ting');
  });

  test('grants with the picker and an expiry, and revokes, by keyboard alone', async () => {
    const tab = await signedInTab(server.url, 'li.wei');
    const { keyboard } = tab.page;
    const hasFocus = (target) => target.evaluate((it) => it === document.activeElement);
    const tabTo = async (target) => {
      for (let presses = 0; presses < 60 && !(await hasFocus(target)); presses++) await keyboard.press('Tab');
      expect(await hasFocus(target)).toBe(true);
    };
    const activate = async (target) => {
      await tabTo(target);
      await keyboard.press('Enter');
      await tab.settle();
    };
    const type = async (label, text) => {
      await tabTo(tab.field(label));
      await keyboard.type(text);
    };
    await activate(tab.page.getByRole('link', { name: 'Access', exact: true }));
    expect(await hasFocus(tab.page.locator('main'))).toBe(true);
    await activate(tab.page.getByRole('link', { name: 'shop' }));
    await activate(tab.button('Grant a role'));
    await keyboard.press('Escape');
    expect(await hasFocus(tab.button('Grant a role'))).toBe(true);

    await activate(tab.button('Grant a role'));
    expect(await tab.field('Role').locator('option').allTextContents()).toEqual([
      'Choose…',
      'Master',
      'ModifyNamespace',
      'ReleaseNamespace',
      'Viewer',
    ]);
    await type('Person', 'Mori');
    await tab.page.getByRole('option', { name: 'yuki.mori' }).waitFor();
    await keyboard.press('ArrowDown');
    expect(await tab.flaws()).toEqual([]);
    await keyboard.press('Enter');
    await type('Role', 'Mod');
    await type('env', 'uat');
    await type('Expires', 'In 7');
    await activate(tab.button('Grant'));
    // No grant has named UAT so far.
    await activate(tab.button('Grant anyway'));
    const modifies = () => can(server, 'yuki.mori', 'ModifyNamespace', { app: 'shop', env: 'UAT' });
    expect(await modifies()).toBe(true);
    expect(await tab.rows(MATRIX)).toContainEqual([
      'Yuki Mori yuki.mori',
      '',
      '',
      '',
      'ModifyNamespace ends in 7 days',
      '',
    ]);

    await activate(tab.button('ModifyNamespace ends in 7 days'));
    await activate(tab.page.getByRole('button', { name: /^Revoke/ }));
    expect(await tab.text('dialog')).toContain('app shop · env UAT');
    expect(await hasFocus(tab.button('Cancel'))).toBe(true);
    await activate(tab.button('Revoke'));
    expect(await modifies()).toBe(false);
  });

  test('is refused beside the field: a taken name, an unknown person, a past expiry', async () => {
    const tab = await signedInTab(server.url, 'li.wei', '/console/access');
    await tab.complete('Register app', { Name: 'payments' }, 'Register');
    expect(await tab.faultOf('Name')).toContain('is taken');
    await tab.fill({ Name: 'reviews' });
    await tab.press('Register');
    const past = { Expires: 'At a set time…', 'Date and time': '2001-01-01T00:00' };
    await tab.complete('Grant a role', { Person: 'ghost', Role: 'Viewer', ...past }, 'Grant');
    expect(await tab.faultOf('Date and time')).toContain('future');
    await tab.fill({ Expires: 'Never' });
    await tab.press('Grant');
    expect(await tab.faultOf('Person')).toContain('ghost');
    await tab.fill({ 'Grant to': 'Group', Group: 'everyone' });
    await tab.press('Grant');
    expect(await can(server, 'wu.ting', 'ViewConfig', { app: 'reviews' })).toBe(true);
  });

  test('of one environment sees that part alone', async () => {
    await grant('sun.hao', 'Master', { app: 'shop', env: 'FAT' });
    const tab = await signedInTab(server.url, 'sun.hao', '/console/access?id=shop');
    expect(await tab.text()).toContain('You see only the grants that apply in: app shop · env FAT.');
    expect(await tab.column(MATRIX)).toEqual([
      'shop-developers Group',
      'site-reliability Group',
      '测试团队 Group',
      '孙浩 sun.hao',
      'deploy-bot Service',
    ]);
    await tab.complete('Grant a role', { Person: 'wu.ting', Role: 'Viewer', env: 'PRO' }, 'Grant');
    expect(await tab.text('dialog [role=alert]')).toContain('AssignRole');
    expect(await (await tab.go('/console/access?id=payments')).text()).toContain('You do not have access');
  });

  test('is told when the matrix is incomplete, and can load the rest', async () => {
    for (let i = 0; i < 500; i++) await grant('zoe.martin', 'Viewer', { app: 'search', namespace: `n${i}` });
    await grant('wu.ting', 'Viewer', { app: 'search' });
    const tab = await signedInTab(server.url, 'grace.kim', '/console/access?id=search');
    expect(await tab.column(MATRIX)).not.toContain('吴婷 wu.ting');
    await tab.press('Show more');
    expect(await tab.column(MATRIX)).toContain('吴婷 wu.ting');
    expect(await tab.button('Show more').count()).toBe(0);
  });
});

test('a manager of users has no controls over a super admin, and a manager of a group only its members', async () => {
  const olivia = await signedInTab(server.url, 'olivia.brooks', '/console/users');
  expect(await olivia.texts('nav a')).toEqual([
    'My account',
    'Requests',
    'Check access',
    'Users',
    'Groups',
    'Overview',
    'Access reviews',
    'GraphiQL',
  ]);
  expect(await olivia.texts('main > .heading button')).toEqual(['New user', 'Invite']);
  expect(await (await olivia.go('/console/users?id=apollo')).texts('main button, [role=alert]')).toEqual([
    'Add to a group',
    'Try',
  ]);
  expect(await (await olivia.go('/console/users?id=wu.ting')).texts('main button, [role=alert]')).toContain('Disable');

  await server.useCases.createGroup({ name: 'choir', manager: 'zoe.martin' }, trustedCall('(shell)'));
  const zoe = await signedInTab(server.url, 'zoe.martin');
  await zoe.follow('Groups');
  await zoe.follow('choir');
  await zoe.complete('Add members', { Person: 'wu.ting' }, 'Add');
  expect(await zoe.texts('main button, [role=alert]')).toEqual(['Add members', 'Remove']);
});

describe('a plain user', () => {
  test('sees what they may do, checks only themselves, and is shown no other page', async () => {
    const tab = await signedInTab(server.url, 'ben.carter');
    expect(await tab.texts('nav a')).toEqual(['My account', 'Requests', 'Check access', 'GraphiQL']);
    expect(await tab.rows('What I may do')).toContainEqual([
      'Viewer through shop-developers',
      'app shop env PRO every cluster, namespace',
      'ViewConfig',
      'Never',
    ]);
    await tab.go('/console/check?user=li.wei&permission=AssignRole&on.app=shop');
    expect(await tab.texts('.answer')).toEqual([]);
    await tab.press('Check');
    expect(await tab.text('.answer')).toMatch(/^Not allowed Person Ben Carter/);
    for (const page of ['users', 'groups', 'access', 'services', 'audit']) {
      expect(await (await tab.go(`/console/${page}`)).text()).toContain('You do not have access to this page.');
    }
  });

  test('makes a narrowed token, sees its secret once, copies it and revokes it', async () => {
    const tab = await signedInTab(server.url, 'ben.carter', '/', {
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    await tab.press('New token');
    await tab.field('Limit what it can do').check();
    await tab.field('ViewConfig').check();
    await tab.fill({ Name: 'laptop', app: 'shop', Expires: 'In 30 days' });
    expect(await tab.flaws()).toEqual([]);
    await tab.press('Create');
    await tab.press('Copy');
    await tab.page.getByText('Copied.').waitFor();
    const secret = await tab.page.evaluate(() => navigator.clipboard.readText());
    await tab.press('Done');
    expect(await tab.page.content()).not.toContain(secret);
    expect((await tab.rows('Tokens'))[0].slice(0, 4)).toEqual([
      `laptop …${secret.slice(-4)}`,
      'app shop every env, cluster, namespace ViewConfig',
      'Not yet',
      'in 30 days',
    ]);

    const views = (app) =>
      server
        .client({ authorization: `Bearer ${secret}` })
        .graphql(`{ can(permission: "ViewConfig", on: {app: "${app}", env: "DEV"}) }`);
    expect([(await views('shop')).data.can, (await views('search')).data.can]).toEqual([true, false]);
    await tab.complete('Revoke: laptop', {}, 'Revoke');
    expect((await views('shop')).code).toBe('UNAUTHENTICATED');
  });

  test('ends a session, changes their password and signs out', async () => {
    await server.newUser('ann');
    const script = await server.client({ 'user-agent': 'a script' }).signIn('ann', PASSWORD);
    const tab = await signedInTab(server.url, 'ann');
    await tab.complete('End: a script', {}, 'End session');
    expect((await script.graphql('{ me { userId } }')).data?.me).toBeFalsy();
    await tab.complete('End other sessions', {}, 'End other sessions');
    expect(await tab.column('Sessions', 4)).toEqual(['This browser']);

    const fresh = 'seven keys on a ring';
    await tab.complete(
      'Change password',
      { 'Current password': 'wrong', 'New password': fresh, 'New password again': 'x' },
      'Change password',
    );
    expect(await tab.faultOf('New password again')).toContain('differ');
    await tab.fill({ 'New password again': fresh });
    await tab.press('Change password');
    expect(await tab.faultOf('Current password')).toContain('wrong');
    await tab.fill({ 'Current password': PASSWORD });
    await tab.press('Change password');

    await tab.button('Sign out').click();
    await tab.page.waitForURL(`${server.url}/signin?#/logout`);
    expect(await (await tab.signIn('ann', fresh)).text('h1')).toBe('My account');
  });
});

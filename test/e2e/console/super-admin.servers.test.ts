import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { AUDIT_KINDS } from '../../../domain/audit/audit-entry.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { PASSWORD, startGatehouse } from '../../support/gatehouse.ts';
import { can, signedInTab, startCompany } from './tab.ts';

async function setUp(path, days?) {
  const server = forThisTest(await startCompany(days));
  return { server, tab: await signedInTab(server.url, 'apollo', path) };
}

test('a new administrator is led through the first steps', async () => {
  const server = forThisTest(await startGatehouse());
  const tab = await signedInTab(server.url, 'apollo');
  expect(await tab.texts('nav :is(p, a)')).toEqual([
    ...['For you', 'My account', 'Requests', 'Check access'],
    ...['Manage', 'Users', 'Groups', 'Portals', 'Access', 'Services and tokens'],
    ...['Oversee', 'Overview', 'Access reviews', 'Access report', 'Audit'],
    ...['System', 'Outbox', 'GraphiQL'],
  ]);
  expect(await tab.texts('.steps a')).toEqual(['Add people', 'Guard a portal', 'Give a portal its own roles']);
  expect(await tab.flaws()).toEqual([]);

  await tab.follow('Add people');
  await tab.complete('New user', { Username: 'ann', Password: PASSWORD }, 'Create');
  await tab.follow('My account');
  expect(await tab.text('.steps')).toContain('Add people Done');
  await tab.follow('Access');
  await tab.press('Show them');
  expect(await tab.text()).toContain('No app yet.');
  await tab.complete('Register app', { Name: 'shop', Owner: 'ann' }, 'Register');
  expect(await can(server, 'ann', 'AssignRole', { app: 'shop' })).toBe(true);
  await tab.follow('My account');
  expect(await tab.texts('.steps')).toEqual([]);
});

test('searches and pages on the server, and keeps the place in the address', async () => {
  const { tab } = await setUp('/console/users');
  expect(await tab.rows('Users')).toHaveLength(25);
  const [request] = await Promise.all([
    tab.page.waitForRequest((it) => it.postData()?.includes('ListPeople')),
    tab.press('Next'),
  ]);
  expect(request.postDataJSON().variables).toMatchObject({ offset: 25, limit: 25 });
  expect(await tab.rows('Users')).toHaveLength(6);
  await tab.follow('Zoé Martin');
  await tab.page.goBack();
  expect(await (await tab.settle()).text('.pager')).toContain('Page 2');

  await tab.filter('Search', 'q', '陈');
  expect(await tab.column('Users')).toEqual(['陈静 chen.jing']);
  await tab.filter('Search', 'q', 'nobody');
  expect(await tab.text()).toContain('Nothing matches “nobody”.');
});

test('creates, edits, resets, disables and deletes a user', async () => {
  const { server, tab } = await setUp('/console/users');
  await tab.complete('New user', { Username: 'LI.WEI', Name: 'Ann Lee', Email: 'ann', Password: PASSWORD }, 'Create');
  expect(await tab.faultOf('Email')).toContain('not an email address');
  await tab.fill({ Email: 'ann@example.com' });
  await tab.press('Create');
  expect([await tab.faultOf('Username'), await tab.faultOf('Email')]).toEqual([expect.stringContaining('exists'), '']);
  expect(await tab.field('Name').inputValue()).toBe('Ann Lee');
  await tab.fill({ Username: 'ann' });
  await tab.press('Create');
  expect(await tab.text('h1')).toBe('Ann Lee');

  await tab.complete('Edit', { Name: '李安', Email: '' }, 'Save');
  expect(await tab.text('.facts')).toContain('Name 李安 Email —');
  await tab.complete('Reset password', { 'New password': 'another lantern' }, 'Reset password');
  const ann = await server.client().signIn('ann', 'another lantern');
  const me = async () => (await ann.graphql('{ me { isSuperAdmin groups } }')).data?.me ?? null;

  await tab.complete('Add to a group', { Group: 'release-managers' }, 'Add');
  await tab.complete('Add authority', { Authority: 'ROLE_super_admin' }, 'Add');
  expect(await me()).toEqual({ isSuperAdmin: true, groups: ['release-managers'] });
  expect(await tab.rows('Sessions')).toHaveLength(1);
  await tab.complete('Remove: ROLE_super_admin', {}, 'Remove');
  expect(await tab.column('What they may do')).toContain('ReleaseNamespace through release-managers');
  await tab.complete('Remove: release-managers', {}, 'Remove');
  expect(await me()).toEqual({ isSuperAdmin: false, groups: [] });

  await tab.complete('Disable', {}, 'Disable');
  expect(await me()).toBeNull();
  await tab.complete('Enable', {}, 'Enable');
  await tab.press('Delete');
  expect(await tab.text('dialog')).toContain('sessions, tokens, grants and memberships');
  await tab.press('Cancel');
  await server.client().signIn('ann', 'another lantern');
  await tab.complete('Delete', {}, 'Delete');
  expect(await tab.text('h1')).toBe('Users');
  expect(await (await tab.go('/console/users?id=ann')).text()).toContain('There is nothing by this name.');
});

test('fills a group from a pasted list, and grants it a role', async () => {
  const { server, tab } = await setUp('/console/groups');
  const LIST = 'Or paste a list of usernames';
  await tab.complete('New group', { Name: 'on-call', Manager: 'ghost' }, 'Create');
  expect(await tab.faultOf('Manager')).toContain('ghost');
  await tab.fill({ Manager: 'liu.yang' });
  await tab.press('Create');
  await tab.complete('Add members', { [LIST]: 'lin.yue, ghost\nsun.hao' }, 'Add');
  expect(await tab.faultOf(LIST)).toContain('ghost');
  await tab.fill({ Person: 'wu.ting', [LIST]: 'lin.yue，LIN.YUE\n\n sun.hao;' });
  await tab.press('Add');
  expect(await tab.column('Members')).toEqual(['林悦 lin.yue', '孙浩 sun.hao', '吴婷 wu.ting']);

  await tab.complete('Grant a role', { Role: 'ReleaseNamespace', env: 'prod' }, 'Grant');
  await tab.press('Grant anyway');
  expect(await tab.rows('Grants')).toEqual([
    ['ReleaseNamespace', 'env PRO every app, cluster, namespace', 'Never', 'apollo', 'Revoke'],
  ]);
  const releases = (userId) => can(server, userId, 'ReleaseNamespace', { app: 'search', env: 'PRO' });
  await tab.complete('Remove: lin.yue', {}, 'Remove');
  expect([await releases('lin.yue'), await releases('sun.hao')]).toEqual([false, true]);
  await tab.complete('Change manager', { Manager: '' }, 'Save');
  expect(await tab.text('[role=alert]')).toContain('With no manager');
  await tab.press('Save anyway');
  expect(await tab.text()).toContain('No manager.');
  await tab.complete('Delete', {}, 'Delete');
  expect(await releases('sun.hao')).toBe(false);
});

test('draws an answer as its path, or shows what is missing and mends it', async () => {
  const { tab } = await setUp('/console/check');
  const ask = async (values) => {
    await tab.fill(values);
    await tab.press('Check');
    return [await tab.text('.answer h2'), ...(await tab.texts('.path li'))];
  };
  expect(await ask({ Person: 'maya.singh', Permission: 'ReleaseNamespace', app: 'shop', env: 'PRO' })).toEqual([
    'Allowed',
    'Person Maya Singh',
    'Group release-managers',
    'Grant ReleaseNamespace app shop env PRO every cluster, namespace',
    'Permission ReleaseNamespace app shop env PRO',
  ]);
  expect(await ask({ Person: 'tom.walsh' })).toContain('Person Tom Walsh This account is disabled.');
  expect(await ask({ Person: 'service:deploy-bot', env: 'DEV' })).toEqual(
    expect.arrayContaining(['Allowed', 'Service deploy-bot']),
  );
  await tab.fill({ Person: 'ghost' });
  await tab.press('Check');
  expect(await tab.faultOf('Person')).toContain('There is no user');
  expect(await tab.texts('.answer')).toEqual([]);

  const [verdict, , missing] = await ask({ Person: 'ben.carter', env: 'PRO' });
  expect([verdict, missing]).toEqual(['Not allowed', expect.stringMatching(/^Missing: a grant .* ReleaseNamespace$/)]);
  expect(await tab.text('.elsewhere')).toBe(
    'app shop env DEV every cluster, namespace ReleaseNamespace through shop-developers',
  );
  await tab.complete('Grant a role', { Expires: 'In 8 hours' }, 'Grant');
  await tab.page.reload();
  expect(await (await tab.settle()).text('.path')).toContain(
    'Grant ReleaseNamespace app shop env PRO every cluster, namespace ends in 8 hours',
  );
});

test('gives a service a token and a system role, rotates the token, and deletes the service', async () => {
  const { server, tab } = await setUp('/console/services');
  const asksWith = async (secret) => {
    const client = server.client({ authorization: `Bearer ${secret}` });
    return (
      (await client.graphql('{ can(userId: "li.wei", permission: "AssignRole", on: {app: "shop"}) }')).code ?? 'OK'
    );
  };
  const takeSecret = async () => {
    const secret = await tab.field('Secret').inputValue();
    await tab.press('Done');
    return secret;
  };
  await tab.complete('New service', { Name: 'deploy', Description: 'A part of another name' }, 'Create');
  await tab.complete('New token', { Name: 'live' }, 'Create');
  const first = await takeSecret();
  expect(await asksWith(first)).toBe('FORBIDDEN');
  await tab.complete('Grant a role', { app: 'ignored for a system role', Role: 'CheckAccess' }, 'Grant');
  await tab.complete('Rotate: live', {}, 'Rotate');
  const second = await takeSecret();
  expect([await asksWith(first), await asksWith(second)]).toEqual(['UNAUTHENTICATED', 'OK']);

  await tab.follow('Access');
  await tab.fill({ Role: 'CheckAccess' });
  expect(await tab.column('System roles')).toEqual(['config-portal Service', 'deploy Service']);
  await tab.follow('deploy');
  await tab.complete('Delete', {}, 'Delete');
  expect(await tab.column('Services and tokens')).toEqual(['config-portal', 'deploy-bot']);
  expect(await asksWith(second)).toBe('UNAUTHENTICATED');
});

test('charts, filters and exports the audit log, with no cell a formula', async () => {
  const { server, tab } = await setUp('/', 14);
  const admin = await server.admin();
  for (let i = 0; i < 260; i++) await admin.data(`mutation { createGroup(name: "g${i}") { name } }`);
  await server.newUser('=1+1');
  await admin.data(
    'mutation { applySetUp(setUp: { name: "ops", groups: { filed: {} } }, file: "a.yaml", commit: "4f9") }',
  );
  await tab.follow('Audit');
  const kinds = await tab.field('Event').evaluate((select) => [...select.options].map((it) => it.value));
  expect(kinds.slice(1).sort()).toEqual([...AUDIT_KINDS].sort());

  const exported = async () => {
    const [download] = await Promise.all([tab.page.waitForEvent('download'), tab.press('Export CSV')]);
    return parse(readFileSync(await download.path()), { bom: true, columns: true });
  };
  const all = await exported();
  expect(all.length).toBe(await server.deps.audit.count({}));
  expect(all.length).toBeGreaterThan(500);
  expect(all.flatMap(Object.values).filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
  expect(all.map((row) => row.target)).toEqual(expect.arrayContaining(["'=1+1", '测试团队']));
  const originOf = (target) => all.find((row) => row.target === target).setUp;
  expect([JSON.parse(originOf('filed')), originOf('g0')]).toEqual([{ name: 'ops', file: 'a.yaml', commit: '4f9' }, '']);

  const day = (await admin.data('{ signInsByDay { date succeeded failed } }')).signInsByDay.find((it) => it.failed > 1);
  expect(await tab.page.locator('.chart button').count()).toBe(14);
  await tab.page
    .getByRole('button', { name: ` ${Number(day.date.slice(-2))}: ${day.succeeded} succeeded, ${day.failed} failed` })
    .click();
  await tab.fill({ Event: 'Sign-in failed' });
  expect(await tab.field('To').inputValue()).toBe(day.date);
  expect(await tab.column('Log', 1)).toEqual(Array(day.failed).fill('Sign-in failed'));
  expect(await exported()).toHaveLength(day.failed);

  await tab.follow('Clear filters');
  await tab.filter('Target', 'target', 'TOM.WALSH');
  expect((await tab.rows('Log')).map((row) => row.slice(1))).toContainEqual([
    'User disabled',
    'apollo',
    'tom.walsh',
    'enabled yes → no',
  ]);
});

test('previews a file of users, and imports it only when told to', async () => {
  const { server, tab } = await setUp('/console/users');
  const names = async () =>
    (await (await server.admin()).data('{ usersByIds(userIds: ["007", "li.wei", "zed"]) { name } }')).usersByIds.map(
      (it) => it.name,
    );
  const choose = (buffer) => tab.field('File').setInputFiles({ name: 'people.csv', mimeType: 'text/csv', buffer });
  await tab.press('Import');
  await choose(Buffer.alloc(700_001, 'a'));
  await tab.press('Preview');
  expect(await tab.faultOf('File')).toContain('gatehouse import users');

  await choose(Buffer.from('\uFEFF用户名;姓名;邮箱\r\n007;张三;\r\nli.wei;Wei Li;\r\nzed;Zed;nope\r\n', 'utf16le'));
  await tab.press('Preview');
  expect(await tab.column('Rows', 5)).toEqual(['New', 'Kept as is', 'Bad']);
  expect(await tab.text('dialog')).toContain('Line 4, email:');
  expect(await tab.flaws()).toEqual([]);
  await tab.press('Import 1 user');
  expect(await tab.text('dialog [role=alert]')).toContain('Nothing was imported');
  expect(await names()).toEqual(['李伟']);

  await tab.field('Overwrite accounts that already exist').check();
  await tab.press('Preview');
  await tab.field('Leave out the 1 bad row and import the rest').check();
  await tab.press('Import 2 users');
  expect(await names()).toEqual(['张三', 'Wei Li']);
  expect(await tab.column('Users')).toContain('张三 007');
});

test('says which column is which, where the header does not', async () => {
  const { tab } = await setUp('/console/users');
  await tab.press('Import');
  const buffer = Buffer.from('Nr,Vorname,Nachname,Employment status\n007,Zoë,Müller,terminated\n');
  await tab.field('File').setInputFiles({ name: 'people.csv', mimeType: 'text/csv', buffer });
  await tab.press('Preview');
  expect(await tab.text('dialog [role=alert]')).toContain('Choose the column that holds the usernames');
  for (const [title, label] of Object.entries({ Nr: 'Username', Vorname: 'First name', Nachname: 'Last name' })) {
    await tab.field(title).selectOption({ label });
  }
  await tab.press('Preview');
  expect(await tab.text('dialog [role=alert]')).toContain('"Employment status" looks like a status');
  await tab.field('Employment status').selectOption({ label: 'Status (a word)' });
  await tab.press('Preview');
  expect([await tab.column('Rows', 1), await tab.column('Rows', 5)]).toEqual([
    ['Zoë Müller'],
    [expect.stringMatching(/New\s*Disabled/)],
  ]);
  expect(await tab.flaws()).toEqual([]);
  await tab.press('Import 1 user');
  expect(await tab.text('body')).toContain('Created 1 user');
});

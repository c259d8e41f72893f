import { trustedCall } from '../../../application/use-case/call.ts';
import { because } from '../../../domain/reasons/explanation.ts';
import { PASSWORD } from '../../support/gatehouse.ts';
import { signedInTab, startCompany } from './tab.ts';

/** A valid name for anything, and far wider than a phone. */
const MARKUP = `<img src=x onerror=alert(1)>"'&lt/../${'W'.repeat(40)}</td><b>`;

const query = (params) => `?${new URLSearchParams(params)}`;
const question = { user: MARKUP, permission: 'ViewConfig', 'on.app': MARKUP };

/** Each shows the name somewhere. */
const PAGES = [
  '/',
  '/console/portals',
  '/console/portals?id=wiki',
  '/console/requests',
  '/console/overview',
  '/console/reviews',
  '/console/report',
  `/console/report${query({ 'on.app': MARKUP })}`,
  `/console/users${query({ id: MARKUP, view: 'leaver' })}`,
  '/console/users',
  `/console/users${query({ id: MARKUP })}`,
  '/console/groups',
  `/console/groups${query({ id: MARKUP })}`,
  '/console/access',
  `/console/access${query({ id: MARKUP })}`,
  `/console/check${query({ ...question, 'on.env': MARKUP })}`,
  `/console/check${query({ ...question, 'on.app': 'shop' })}`,
  '/console/services',
  `/console/services${query({ id: MARKUP })}`,
  '/console/audit',
  '/console/outbox',
];

let server;
beforeAll(async () => {
  server = await startCompany(2);
  const run = (name, input) => server.useCases[name](input, trustedCall('(shell)'));
  await run('saveUser', { userId: MARKUP, name: `${MARKUP}!`, password: PASSWORD });
  await run('createGroup', { name: MARKUP, manager: MARKUP });
  await run('addGroupMembers', { group: MARKUP, userIds: [MARKUP, 'apollo'] });
  await run('createService', { name: MARKUP, description: MARKUP });
  await run('createToken', { name: MARKUP, service: MARKUP, on: { app: MARKUP } });
  await run('registerResource', { scope: { app: MARKUP }, owner: MARKUP });
  for (const [kind, role] of [
    ['group', 'Viewer'],
    ['service', 'CreateApplication'],
  ]) {
    const on = kind === 'group' ? { app: MARKUP, env: MARKUP, cluster: MARKUP } : {};
    await run('grantRole', { to: { [kind]: MARKUP }, role, on });
  }
  await run('grantRole', { to: { user: MARKUP }, role: 'ManageUsers', on: {} });
  const mail = { channel: 'mail', lane: 'notices', kind: 'invitation', to: MARKUP, content: {}, tryForMs: 1 };
  await server.deps.outbox.addGivenUp(mail, because('recipientRefused', { email: MARKUP, answer: MARKUP }));
  const areas = [{ name: MARKUP.slice(0, 64), paths: ['/<b>x'] }];
  await run('savePortal', { name: 'wiki', title: MARKUP, url: 'https://wiki.test', areas, owners: [{ user: MARKUP }] });
  await run('grantEntry', { portal: 'wiki', area: areas[0].name, to: { group: MARKUP } });
  const review = await run('startReview', { name: MARKUP, on: { app: MARKUP }, dueAt: Date.now() + 9e8 });
  PAGES.push(`/console/reviews${query({ id: review.id, of: 'ALL' })}`);
  const client = await server.client({ 'user-agent': MARKUP }).signIn(MARKUP, PASSWORD);
  const ask =
    'mutation($on: Scope!, $why: String!) { requestAccess(role: "Viewer", on: $on, minutes: 5, reason: $why) { id } }';
  await client.data(ask, { on: { app: MARKUP }, why: MARKUP });
});
afterAll(() => server?.close());

test.each([
  ['English, light, on a desktop', { locale: 'en-US', colorScheme: 'light', viewport: { width: 1280, height: 800 } }],
  ['Chinese, dark, on a phone', { locale: 'zh-CN', colorScheme: 'dark', viewport: { width: 360, height: 740 } }],
])('in %s, every page passes axe and fits, and names stay text', async (_, options) => {
  const tab = await signedInTab(server.url, 'apollo', '/', options);
  for (const path of PAGES) {
    await tab.go(path);
    const text = await tab.text();
    expect({
      path,
      showsName: text.includes(MARKUP),
      isChinese: /[权用服审账门申箱概]/.test(await tab.page.locator('nav [aria-current]').innerText()),
      strays: await tab.texts('main :is(img, b, [role=alert])'),
      flaws: await tab.flaws(),
    }).toEqual({ path, showsName: true, isChinese: options.locale === 'zh-CN', strays: [], flaws: [] });
  }
});

test('a name full of markup leads to its own page, and stays text in a picker and a warning', async () => {
  const tab = await signedInTab(server.url, 'apollo', '/console/groups', { viewport: { width: 360, height: 740 } });
  await tab.follow(MARKUP);
  expect(await tab.page.title()).toBe(`${MARKUP} · Gatehouse`);
  await tab.press('Delete');
  expect(await tab.text('dialog h2')).toBe(`Delete ${MARKUP}?`);
  expect(await tab.flaws()).toEqual([]);
  await tab.press('Cancel');
  await tab.press('Add members');
  await tab.field('Person').fill('<img');
  await tab.page.getByRole('option').click();
  expect(await tab.field('Person').inputValue()).toBe(MARKUP);
});

test('the language is kept, shared with the sign-in page, and used for refusals', async () => {
  const tab = await signedInTab(server.url, 'apollo', '/console/users?q=li');
  await Promise.all([tab.page.waitForNavigation(), tab.page.getByRole('link', { name: '简体中文' }).click()]);
  await tab.settle();
  expect([await tab.text('h1'), tab.page.url()]).toEqual(['用户', `${server.url}/console/users?q=li`]);
  await tab.complete('新建用户', { 用户名: 'li.wei', 密码: PASSWORD }, '创建');
  expect(await tab.faultOf('用户名')).toBe('用户“li.wei”已存在。');
  await tab.press('取消');
  await Promise.all([tab.page.waitForNavigation(), tab.button('退出登录').click()]);
  expect(await tab.text('h1')).toBe('登录');
});

test('a list shows that it is loading, says why it failed, tries again, and drops an overtaken answer', async () => {
  const tab = await signedInTab(server.url, 'apollo');
  const searchFor = (keyword) => {
    const isIt = (request) =>
      request.postData().includes('ListPeople') && request.postDataJSON().variables.keyword === keyword;
    return new Promise<any>((resolve) => {
      let isCaught = false;
      tab.page.route('**/graphql', (route) => {
        if (isCaught || !isIt(route.request())) return route.fallback();
        isCaught = true;
        resolve(route);
      });
    });
  };
  const [first, slow] = [searchFor(''), searchFor('ben')];
  await tab.page.getByRole('link', { name: 'Users' }).click();
  const held = await first;
  expect(await tab.text()).toContain('Loading…');
  await held.abort();
  expect(await (await tab.settle()).text('[role=alert]')).toContain('Gatehouse did not answer.');
  await tab.press('Try again');
  expect(await tab.rows('Users')).toHaveLength(25);

  await tab.field('Search').fill('ben');
  const overtaken = await slow;
  await tab.filter('Search', 'q', 'zoe');
  await overtaken.continue();
  await (await overtaken.request().response()).finished();
  expect(await (await tab.settle()).column('Users')).toEqual(['Zoé Martin zoe.martin']);
});

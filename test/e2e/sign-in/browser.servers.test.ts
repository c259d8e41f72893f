import { launchBrowser, submitSignIn } from '../../support/browser.ts';
import { serveCli } from '../../support/cli.ts';
import { ADMIN_PASSWORD } from '../../support/gatehouse.ts';
import { atEnd, ownFolder, ownServer } from '../../support/running.ts';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

async function newPage(options = {}) {
  const context = await browser.newContext(options);
  atEnd(() => context.close());
  context.setDefaultTimeout(90_000);
  return context.newPage();
}

test.each([
  ['en-GB', 'Sign in', 'Wrong username or password.', 'You have signed out.'],
  ['zh-CN', '登录', '用户名或密码错误。', '您已退出登录。'],
])('in %s and without JavaScript, one fails, signs in, returns and signs out', async (locale, title, wrong, out) => {
  const { url } = await ownServer();
  const page = await newPage({ locale, javaScriptEnabled: false });
  const notices = () => page.locator('.notice:visible').allTextContents();
  await page.goto(`${url}/users/apollo`);
  expect([await page.textContent('h1'), await notices()]).toEqual([title, []]);
  await submitSignIn(page, 'apollo', 'wrong');
  expect(await notices()).toEqual([wrong]);
  await submitSignIn(page, 'apollo', ADMIN_PASSWORD);
  expect(page.url()).toBe(`${url}/users/apollo`);
  await page.goto(`${url}/user/logout`);
  expect(await notices()).toEqual([out]);
});

async function runExample(page, name) {
  await page.click('.graphiql-execute-button');
  const [response] = await Promise.all([
    page.waitForResponse((it) => it.request().postDataJSON()?.operationName === name),
    page.getByRole('menuitem', { name, exact: true }).click(),
  ]);
  return { query: response.request().postDataJSON().query, ...(await response.json()) };
}

test('the first administrator runs GraphiQL’s examples, and the user they make signs in after a restart', async () => {
  const cwd = await ownFolder();
  const first = await serveCli({ cwd });
  atEnd(first.stop);
  const page = await newPage();
  await page.goto(`${first.url}/signin?rd=/graphql`);
  const problems = [];
  page.on('request', (request) => {
    const { origin, protocol } = new URL(request.url());
    if (origin !== first.url && protocol !== 'data:') problems.push(request.url());
  });
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  await submitSignIn(page, 'apollo', first.printedPassword);

  await page.waitForSelector('.graphiql-query-editor .view-line');
  await page.click('.graphiql-execute-button');
  await page.getByRole('menuitem').first().waitFor();
  const names = await page.getByRole('menuitem').allTextContents();
  await page.keyboard.press('Escape');
  const results: any = {};
  for (const name of names) results[name] = await runExample(page, name);
  expect(names.filter((name) => results[name].errors)).toEqual([]);
  expect(results.WhoAmI.data.me.userId).toBe('apollo');

  const [, username, password] = /username: ?"(.+?)".*password: ?"(.+?)"/s.exec(results.CreateUser.query);
  const served = await (await fetch(page.url(), { headers: { accept: 'text/html' } })).text();
  expect(served.includes(password)).toBe(false);
  await page.click('.graphiql-query-editor .view-line');
  await page.keyboard.type('edited');
  await page.waitForFunction(() => localStorage['graphiql:tabState']?.includes('edited'));
  expect(page.url()).toBe(`${first.url}/graphql`);
  expect(problems).toEqual([]);
  await page.close();

  await first.stop();
  const second = await serveCli({ cwd });
  atEnd(second.stop);
  const newcomer = await newPage();
  await newcomer.goto(`${second.url}/user`);
  await submitSignIn(newcomer, username, password);
  expect(JSON.parse(await newcomer.textContent('pre')).userId).toBe(username);
}, 240_000);

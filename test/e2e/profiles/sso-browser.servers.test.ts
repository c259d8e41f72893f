import { launchBrowser } from '../../support/browser.ts';
import { PEOPLE, startCasServer } from '../../support/cas-server.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { startGatehouse, TestClock } from '../../support/gatehouse.ts';
import { ADA, startOidc } from '../../support/oidc.ts';

let browser;
let cas;
beforeAll(async () => {
  cas = await startCasServer();
  browser = await launchBrowser();
}, 120_000);
afterAll(async () => {
  await browser?.close();
  await cas?.close();
});

async function visit(gatehouse) {
  const context = forThisTest(await browser.newContext({ locale: 'en' }));
  const page = await context.newPage();
  const me = async () => {
    const response = await context.request.post(`${gatehouse.url}/graphql`, {
      data: { query: '{ me { userId groups } }' },
    });
    return (await response.json()).data.me;
  };
  /** One beat in a hidden frame of a page that has Gatehouse's usual content security policy. */
  const beat = async () => {
    await page.goto(`${gatehouse.url}/signin`);
    await page.evaluate(() =>
      new Promise((onload) => {
        document.body.append(
          Object.assign(document.createElement('iframe'), { hidden: true, src: '/sso_heartbeat', onload }),
        );
      }).then(() => {}),
    );
    return page
      .frames()
      .slice(1)
      .map((frame) => URL.parse(frame.url())?.pathname);
  };
  await page.goto(`${gatehouse.url}/user?from=test`);
  return { page, me, beat };
}

async function expectSignedOut({ page, me }, gatehouse) {
  await page.waitForURL(`${gatehouse.url}/signin?#/logout`);
  expect(await page.getByRole('status').innerText()).toBe('You have signed out.');
  expect(await me()).toBeNull();
}

async function signInAtCas(page, gatehouse) {
  await page.getByRole('link', { name: 'Sign in with CAS' }).click();
  await page.fill('[name=username]', 'Ada');
  await page.fill('[name=password]', 'any');
  await page.press('[name=password]', 'Enter');
  await page.waitForURL(`${gatehouse.url}/user?from=test`);
}

test('oidc: sign-in, heartbeat and logout', async () => {
  const { gatehouse, provider } = await startOidc();
  const tab = await visit(gatehouse);
  const { page, me, beat } = tab;
  await page.getByRole('link', { name: 'Sign in with OpenID Connect' }).click();
  await page.fill('[name=sub]', 's-ada');
  await page.click('button');
  await page.waitForURL(`${gatehouse.url}/user?from=test`);
  expect(await me()).toEqual({ userId: 'Ada', groups: ['oidc:ops'] });

  provider.people.set('s-ada', { ...ADA, groups: ['dev'] });
  expect(await beat()).toEqual(['/default_sso_heartbeat.html']);
  expect((await me()).groups).toEqual(['oidc:dev']);

  await page.goto(`${gatehouse.url}/user/logout`);
  await page.click('button');
  await expectSignedOut(tab, gatehouse);
  await page.getByRole('link', { name: 'Sign in with OpenID Connect' }).click();
  await page.waitForSelector('[name=sub]');
});

test('cas: sign-in, heartbeat and logout', async () => {
  const gatehouse = forThisTest(await startGatehouse({ profile: 'cas,auth', casUrl: cas.url }));
  const tab = await visit(gatehouse);
  const { page, me, beat } = tab;
  await signInAtCas(page, gatehouse);
  expect((await me()).groups).toContain('cas:ops');

  await cas.setPeople({ ...PEOPLE, Ada: { memberOf: ['sales'] } });
  expect(await beat()).toEqual(['/default_sso_heartbeat.html', '/signin/cas/callback']);
  expect((await me()).groups).toEqual(['cas:sales']);

  await page.goto(`${gatehouse.url}/user/logout`);
  await expectSignedOut(tab, gatehouse);
  await page.getByRole('link', { name: 'Sign in with CAS' }).click();
  await page.waitForSelector('#id_password');
});

test('cas on another site, whose cookie the frame does not get: the heartbeat signs nobody out', async () => {
  const clock = new TestClock();
  const casUrl = cas.url.replace('127.0.0.1', 'localhost');
  const gatehouse = forThisTest(await startGatehouse({ profile: 'cas', casUrl, overrides: { Clock: clock } }));
  const { page, me, beat } = await visit(gatehouse);
  await signInAtCas(page, gatehouse);
  for (let i = 0; i < 2; i++) {
    await beat();
    expect(page.frames().at(-1).url()).toMatch(/callback\?state=\w+$/);
    clock.advance(5 * 60_000);
  }
  expect((await me()).userId).toBe('Ada');
});

import { trustedCall } from '../../../application/use-case/call.ts';
import { codeAt, enrolAppByApi, STEP_MS, wrongCodeAt } from '../../support/factors.ts';
import { PASSWORD, TestClock } from '../../support/gatehouse.ts';
import { Jar, NAVIGATION, PAGE_FETCH, textOf } from '../../support/jar.ts';
import { ownServer } from '../../support/running.ts';
import { tokenOf } from '../portals/company.ts';
import { proxyOf, SSO, userOf, WIKI } from '../portals/scene.ts';
import { MINUTE, openProvider } from '../provider/scene.ts';

const ADMIN_AREA = `${WIKI}/admin/x?y=1`;

async function openGuarded(settings?) {
  const scene = await openProvider(settings);
  const save = (fields) =>
    scene.admin.data(`mutation { savePortal(input: { name: "wiki", url: "${WIKI}", ${fields} }) { name } }`);
  await save(
    'areas: [{ name: "Admin", paths: ["/admin"], secondFactor: true }, { name: "open", paths: ["/pub"], public: true }]',
  );
  return { ...scene, save };
}

/** Goes from the choice of a factor to the recovery codes, and returns the app's seed and where the page leads on. */
async function setUpApp(jar, choice, { clock }) {
  const setUp = await jar.submit(choice, {});
  const seed = /class="key">([^<]+)/.exec(setUp.body)[1];
  const done = await jar.submit(setUp, { code: codeAt(seed, clock.time) });
  return {
    seed,
    onward: new URL(/class="button" href="([^"]+)"/.exec(done.body)[1].replaceAll('&#38;', '&'), SSO).href,
  };
}

test('an area asks for a factor, and the visitor adds one and goes on', async () => {
  const scene = await openGuarded();
  const olga = await scene.browserOf('olga');
  expect(userOf(await olga.ask(`${WIKI}/`))).toBe('olga');
  for (const path of ['/admin', '/ADMIN', '/pub/..;/admin']) {
    const { status, body } = await olga.ask(WIKI + path, { headers: PAGE_FETCH });
    expect([status, JSON.parse(body).code]).toEqual([401, 'SECOND_FACTOR_REQUIRED']);
  }
  const viaNginx = await proxyOf(scene.server, '/auth/portal/verify')(ADMIN_AREA, {
    headers: { ...NAVIGATION, cookie: olga.cookieFor(WIKI) },
  });
  expect([viaNginx.status, viaNginx.headers.location]).toEqual([
    401,
    `${SSO}/account/factors?rd=${encodeURIComponent(ADMIN_AREA)}`,
  ]);

  // Her sign-in is no longer recent, so she is asked for her password first.
  scene.clock.advance(11 * MINUTE);
  const form = await olga.open(ADMIN_AREA);
  expect([textOf(form), form.body]).toEqual([
    expect.stringContaining('confirm that it is you'),
    expect.stringContaining('value="olga"'),
  ]);
  const choice = await olga.submit(form, { username: 'olga', password: PASSWORD });
  expect(textOf(choice)).toContain('This part of Team <Wiki> asks for one.');
  const arrived = await olga.open((await setUpApp(olga, choice, scene)).onward);
  expect([arrived.url, userOf(arrived)]).toEqual([ADMIN_AREA, 'olga']);
});

test('a question that names the entry gets the same answer', async () => {
  const { olga, admin, clock } = await openGuarded();
  const question = (area, about = '') =>
    `{ can(permission: "_enter", on: { _portal: "WIKI", _area: "${area}" } ${about}) }`;
  const answers = async (area) => [
    (await olga.data(question(area))).can,
    (await olga.request(`/auth/verify?permission=_enter&_portal=wiki&_area=${area}`)).status,
  ];
  expect([await answers('main'), await answers('ADMIN')]).toEqual([
    [true, 200],
    [false, 401],
  ]);
  expect(await admin.data(question('admin', 'userId: "olga"'))).toEqual({ can: true });
  await enrolAppByApi(olga, clock);
  expect(await answers('admin')).toEqual([true, 200]);
});

test('someone with no entry is refused, and not asked for a factor', async () => {
  const scene = await openGuarded();
  expect((await (await scene.browserOf('ann')).open(ADMIN_AREA)).status).toBe(403);
});

test("a personal token is as strong as the sign-in that made it, and a service's needs no factor", async () => {
  const { olga, admin, send, server, clock } = await openGuarded();
  const statusOf = async (token) => (await send(ADMIN_AREA, { headers: { authorization: `Bearer ${token}` } })).status;
  const child = (token) => tokenOf(server.client({ authorization: `Bearer ${token}` }));
  const weak = await tokenOf(olga);
  await enrolAppByApi(olga, clock);
  const strong = await tokenOf(olga);
  await admin.data(
    'mutation { createService(name: "bot") { name } grantEntry(portal: "wiki", to: { service: "bot" }) { id } }',
  );
  const all = [weak, await child(weak), strong, await child(strong), await tokenOf(admin, 'service: "bot"')];
  expect(await Promise.all(all.map(statusOf))).toEqual([401, 401, 200, 200, 200]);
  await admin.data('mutation { resetFactors(userId: "olga") }');
  await enrolAppByApi(await server.client().signIn('olga', PASSWORD), clock);
  expect(await Promise.all(all.map(statusOf))).toEqual([401, 401, 401, 401, 200]);
});

test('a whole portal can ask, but for its public areas, and a save that does not mention it keeps it', async () => {
  const { browserOf, save, admin } = await openGuarded();
  const ann = await browserOf('ann');
  await save('secondFactor: true');
  await save('areas: [{ name: "admin", paths: ["/admin"] }, { name: "open", paths: ["/pub"], public: true }]');
  expect([userOf(await ann.ask(`${WIKI}/`)), userOf(await ann.ask(`${WIKI}/pub`))]).toEqual([302, '']);
  await save('secondFactor: false');
  expect(userOf(await ann.ask(`${WIKI}/`))).toBe('ann');
  expect(
    (await admin.data(`{ tryAddress(url: "${ADMIN_AREA}") { areas { secondFactor } } }`)).tryAddress.areas,
  ).toEqual([{ secondFactor: true }]);
  await expect(save('areas: [{ name: "admin", paths: ["/admin"], public: true }]')).rejects.toThrow(
    'can not be public',
  );
});

test('a client learns of an area only with the factor, gets no code without it, and is told how the person signed in', async () => {
  const scene = await openGuarded();
  const { wiki, save, signedIn, send, clock } = scene;
  const olga = await signedIn('olga');
  const weak = await wiki.tokens(olga);
  expect(await wiki.verified(weak.id_token)).toMatchObject({ amr: ['pwd'], areas: ['main', 'open'] });

  await save('secondFactor: true');
  expect((await wiki.userinfo(weak)).status).toBe(401);
  expect((await wiki.begin(olga, { prompt: 'none' })).answer).toMatchObject({ error: 'interaction_required' });
  const { seed, onward } = await setUpApp(olga, await wiki.begin(olga), scene);
  const code = new URL((await olga.open(onward, { stopAt: wiki.back })).url).searchParams.get('code');
  expect(await wiki.verified((await wiki.redeem(code)).json.id_token)).toMatchObject({
    amr: ['pwd', 'otp', 'mfa'],
    areas: ['main', 'Admin', 'open'],
  });

  clock.advance(STEP_MS);
  const jar = new Jar(send);
  const step = await wiki.submit(jar, await wiki.begin(jar, { prompt: 'login' }), {
    username: 'olga',
    password: PASSWORD,
  });
  const again = await wiki.submit(jar, step, { code: wrongCodeAt(seed, clock.time) });
  expect([step.status, textOf(again)]).toEqual([401, expect.stringContaining('This code is wrong')]);
  expect((await wiki.submit(jar, again, { code: codeAt(seed, clock.time) })).answer).toMatchObject({
    state: 'st',
    code: expect.any(String),
  });
});

test('a joiner with a first password changes it, adds the compulsory factor, and arrives where they were going', async () => {
  const clock = new TestClock();
  const server = await ownServer({ secondFactor: 'admins', publicUrl: `${SSO}/gate`, overrides: { Clock: clock } });
  const send = proxyOf(server);
  const shell = (name, input) => server.useCases[name](input, trustedCall('(shell)'));
  await shell('saveUser', { userId: 'new', password: PASSWORD, mustChangePassword: true });
  await shell('grantAuthority', { userId: 'new', authority: 'ROLE_super_admin' });
  await shell('savePortal', { name: 'wiki', url: WIKI });

  const jar = new Jar(send);
  await jar.submit(await jar.open(ADMIN_AREA), { username: 'new', password: PASSWORD });
  for (const url of [`${SSO}/gate/`, `${SSO}/gate/account/factors`])
    expect(textOf(await jar.open(url))).toContain('Choose your own to go on.');
  const change = (page, fields) =>
    jar.submit(page, { current: PASSWORD, password: 'one of my very own', repeated: 'one of my very own', ...fields });
  let page = await jar.open(ADMIN_AREA);
  for (const [fields, words] of [
    [{ repeated: 'x' }, 'differ'],
    [{ current: 'x' }, 'current password is wrong'],
    [{ password: 'password', repeated: 'password' }, 'too common'],
  ]) {
    page = await change(page, fields);
    expect([page.status, textOf(page)]).toEqual([400, expect.stringContaining(words)]);
  }
  const choice = await change(page, {});
  expect(textOf(choice)).toContain('must have one before you can go on');
  const arrived = await jar.open((await setUpApp(jar, choice, { clock })).onward);
  expect([arrived.url, userOf(arrived)]).toEqual([ADMIN_AREA, 'new']);
  expect((await jar.open(`${SSO}/gate/.well-known/change-password`)).url).toBe(`${SSO}/gate/account/password`);
});

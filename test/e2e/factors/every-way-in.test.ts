import { once } from 'node:events';
import { createServer } from 'node:http';
import { jest } from '@jest/globals';
import { createGatehouse } from '../../../adapters/container/create-gatehouse.ts';
import { basic, Client } from '../../support/client.ts';
import { enrolAppByApi } from '../../support/factors.ts';
import { ADMIN_PASSWORD, PASSWORD, TEST_SETTINGS, TestClock } from '../../support/gatehouse.ts';
import { Jar } from '../../support/jar.ts';
import { atEnd } from '../../support/running.ts';
import { tokenOf } from '../portals/company.ts';
import { rawAsk, SSO, userOf, WIKI } from '../portals/scene.ts';
import { openProvider } from '../provider/scene.ts';

const REQUIRED = 'SECOND_FACTOR_REQUIRED';
const credentials = { username: 'ann', password: PASSWORD };
const BASIC = { authorization: basic('ann', PASSWORD) };
const JSON_ONLY = { accept: 'application/json' };

/** Each tries to get in with Ann's password alone, and gives her name if it does. */
const WAYS = {
  'the form': async ({ send }) => {
    const jar = new Jar(send);
    await jar.submit(await jar.open(`${SSO}/signin`), credentials);
    return nameIn(await jar.ask(`${SSO}/user`, { headers: JSON_ONLY }));
  },
  'the form, by her email': async ({ server }) => {
    const client = server.client();
    await client.request('/signin', { form: { ...credentials, username: 'ann@corp.test' } });
    return me(client);
  },
  'the form, with an empty code': async ({ server }) => {
    const client = server.client();
    await client.request('/signin', { form: { ...credentials, code: ' ' }, headers: JSON_ONLY });
    return me(client);
  },
  'GraphQL, and a second field of the same request': async ({ server }) => {
    const client = server.client();
    const { data } = await client.graphql(
      `mutation { signIn(username: "ann", password: "${PASSWORD}") { userId } createToken(name: "x") { id } }`,
    );
    return data ? data.signIn.userId : me(client);
  },
  'Basic on GraphQL': ({ server }) => me(server.client(BASIC)),
  "Basic on Apollo's routes": async ({ server }) =>
    nameIn(await rawAsk(server, '/openapi/v1/user', { headers: BASIC })),
  ...Object.fromEntries(
    ['/auth/verify', '/auth/forward', '/auth/verify?permission=ViewConfig&app=shop'].map((path) => [
      `Basic on ${path}`,
      async ({ server }) => (await rawAsk(server, path, { headers: BASIC })).headers['remote-user'],
    ]),
  ),
  'Basic at a portal': async ({ send }) => (await send(`${WIKI}/`, { headers: BASIC })).headers['remote-user'],
  'a browser at a portal': async ({ browserOf }) =>
    (await (await browserOf('ann')).open(`${WIKI}/`)).headers['remote-user'],
  'the provider': async ({ wiki, send }) => {
    const jar = new Jar(send);
    await wiki.submit(jar, await wiki.begin(jar), credentials);
    const { answer } = await wiki.begin(jar);
    return answer && (await wiki.userinfo((await wiki.redeem(answer.code)).json)).json.preferred_username;
  },
  'a reset link': async ({ admin, send }) => {
    const { url } = (await admin.data('mutation { createResetLink(userId: "ann") { url } }')).createResetLink;
    const jar = new Jar(send);
    await jar.submit(await jar.open(url), { password: PASSWORD, repeated: PASSWORD });
    return nameIn(await jar.ask(`${SSO}/user`, { headers: JSON_ONLY }));
  },
};

const nameIn = ({ status, body }) => status === 200 && JSON.parse(body).userId;
const me = async (client) => (await client.graphql('{ me { userId } }')).data?.me?.userId;
const opened = async (scene) => {
  const names = [];
  for (const [name, attempt] of Object.entries(WAYS)) if ((await attempt(scene)) === 'ann') names.push(name);
  return names;
};

async function openWithAnn(settings?) {
  const scene = await openProvider(settings);
  await scene.admin.data(`mutation {
    createOrUpdateUser(input: { username: "ann", email: "ann@corp.test" }) { userId }
    grantRole(to: { user: "ann" }, role: "Viewer", on: { app: "shop" }) { id }
  }`);
  return scene;
}

test('a password opens every way in until there is a factor, and then none', async () => {
  const scene = await openWithAnn();
  expect(await opened(scene)).toEqual(Object.keys(WAYS));

  // What the password has opened so far, and a Basic password that is remembered.
  const [browser, tokens] = [await scene.browserOf('ann'), await scene.wiki.tokens(await scene.signedIn('ann'))];
  const earlier = async () => [
    await me(scene.server.client(BASIC)),
    userOf(await browser.ask(`${WIKI}/`)),
    (await scene.wiki.userinfo(tokens)).status,
  ];
  expect(await earlier()).toEqual(['ann', 'ann', 200]);
  const ann = await scene.server.client().signIn('ann', PASSWORD);
  await enrolAppByApi(ann, scene.clock);
  expect(await earlier()).toEqual([undefined, 302, 401]);

  expect(await me(scene.server.client({ authorization: `Bearer ${await tokenOf(ann)}` }))).toBe('ann');
  expect(await scene.server.client(BASIC).graphql('{ me { userId } }')).toMatchObject({ status: 401, code: REQUIRED });
  expect(await opened(scene)).toEqual([]);
});

test('nor does it open any for someone who must have a factor and has none', async () => {
  const scene = await openWithAnn();
  // The scene's administrator has none either, so the rule names Ann alone.
  const requirements = scene.server.deps.signInRequirements;
  jest.spyOn(requirements, 'rule', 'get').mockReturnValue('admins');
  jest.spyOn(requirements, 'isFactorCompulsoryFor').mockImplementation(async ({ userId }) => userId === 'ann');
  expect(await opened(scene)).toEqual([]);
});

test("the library's getUser and can take no password alone, and no session that has yet to enrol", async () => {
  jest.spyOn(console, 'log').mockImplementation(() => {});
  const { store, ...settings } = TEST_SETTINGS;
  const clock = new TestClock();
  const gatehouse = await createGatehouse({
    profiles: ['auth'],
    store,
    settings: { ...settings, secondFactor: 'required' },
    overrides: { Clock: clock },
  });
  atEnd(gatehouse.close);
  const server = createServer(gatehouse.handler).listen(0, '127.0.0.1');
  atEnd(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const client = await new Client(`http://127.0.0.1:${server.address().port}`).signIn('apollo', ADMIN_PASSWORD);
  const ask = async (headers) => {
    const request: any = { headers, socket: {} };
    return [(await gatehouse.getUser(request))?.userId, await gatehouse.can(request, 'ViewConfig', {})];
  };
  const both = async () => [
    await ask({ cookie: `SESSION=${client.cookies.get('SESSION')}` }),
    await ask({ authorization: basic('apollo', ADMIN_PASSWORD) }),
  ];
  const nobody = [undefined, false];
  expect(await both()).toEqual([nobody, nobody]);
  await enrolAppByApi(client, clock);
  expect(await both()).toEqual([['apollo', true], nobody]);
});

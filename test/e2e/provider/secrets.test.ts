// A secret that is sent to Gatehouse comes back in no address, page or cookie, and is not logged.
import { PASSWORD } from '../../support/gatehouse.ts';
import { Jar, NAVIGATION } from '../../support/jar.ts';
import { watchLog } from '../../support/log.ts';
import { CALLBACK, START, startOidc } from '../../support/oidc.ts';
import { rawAsk } from '../portals/scene.ts';
import { openProvider, SSO, WIKI } from './scene.ts';

const CANARY = 'canary';
const NAMES = ['client_secret', 'refresh_token', 'access_token', 'id_token_hint', 'logout_token', 'password', 'code'];
const SECRETS = Object.fromEntries(NAMES.map((name) => [name, `${CANARY}-${name}`]));
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

const textOf = ({ headers, body }) => JSON.stringify(headers) + body;

/** Each way of asking each route that gives a secret away. */
async function leaksOf(server, browsers: Record<string, () => Promise<object>>): Promise<string[]> {
  const log = watchLog(server);
  server.deps.logger.level = 'debug';
  const fields = `${new URLSearchParams(SECRETS)}`;
  const leaks = [];
  for (const route of [...server.http.routes, 'GET /no/such/route', 'GET /%']) {
    const [method, path] = route.replace(/:\w+|\*/g, 'x').split(' ');
    const bodies = [
      [FORM, fields],
      [{ 'content-type': 'application/json' }, JSON.stringify(SECRETS)],
      [{ 'content-type': 'application/json' }, `{"password": ${CANARY}`],
    ];
    for (const [who, headersOf] of Object.entries(browsers)) {
      for (const [type, body] of ['POST', 'PUT'].includes(method) ? bodies : [[]]) {
        const headers = { ...NAVIGATION, ...(await headersOf()), ...(type as object) };
        const logged = log().length;
        const answer = await rawAsk(server, `${path}?${fields}`, { method, headers, body });
        if (textOf(answer).includes(CANARY)) leaks.push(`${route} answers it to ${who}`);
        if (log().includes(CANARY, logged)) leaks.push(`${route} logs it for ${who}`);
      }
    }
  }
  return leaks;
}

test('no route repeats a secret from its query or its body', async () => {
  const { gatehouse } = await startOidc({ secretKey: 'k'.repeat(43) });
  await gatehouse.newUser('ann');
  const signedIn = async () => {
    const body = `${new URLSearchParams({ username: 'ann', password: PASSWORD })}`;
    const { headers } = await rawAsk(gatehouse, '/signin', { method: 'POST', headers: FORM, body });
    return { cookie: headers['set-cookie'].find((it) => it.startsWith('SESSION=')).split(';')[0] };
  };
  expect(await leaksOf(gatehouse, { 'a stranger': async () => ({}), ann: signedIn })).toEqual([]);
}, 60_000);

test("a provider's callback that fails repeats neither its code nor anything unknown", async () => {
  const { gatehouse } = await startOidc();
  const log = watchLog(gatehouse);
  for (const more of [{}, { error: 'access_denied' }, { iss: 'http://other.test' }]) {
    const { headers } = await rawAsk(gatehouse, START, { headers: NAVIGATION });
    const { origin: iss, searchParams } = new URL(headers.location);
    const query = new URLSearchParams({ ...SECRETS, iss, state: searchParams.get('state'), ...more });
    const cookie = headers['set-cookie'].map((it) => it.split(';')[0]).join('; ');
    const answer = await rawAsk(gatehouse, `${CALLBACK}?${query}`, { headers: { ...NAVIGATION, cookie } });
    expect(answer.status).toBeGreaterThanOrEqual(400);
    expect(textOf(answer) + log()).not.toContain(CANARY);
  }
});

test("the steps on a portal's host, a client's failed requests and GraphQL's errors repeat none", async () => {
  const { wiki, send, server } = await openProvider();
  const log = watchLog(server);
  const query = new URLSearchParams(SECRETS);
  const answers = [];
  for (const step of ['start', 'callback', 'sign-out', 'other'])
    answers.push(await send(`${WIKI}/.gatehouse/${step}?${query}`, { headers: NAVIGATION }));
  for (const client of [wiki, wiki.with({ secret: CANARY })]) {
    answers.push(await client.redeem(CANARY), await client.refresh(SECRETS));
    for (const path of ['revoke', 'introspect', 'logout'])
      answers.push(await client.post(`/oidc/${path}`, { token: CANARY, refresh_token: CANARY }));
  }
  expect(answers.map(textOf).filter((it) => it.includes(CANARY))).toEqual([]);
  const save = 'mutation($input: UserInput!) { createOrUpdateUser(input: $input) { userId } }';
  await (await server.admin()).graphql(save, { input: { password: CANARY, unknown: 1 } });
  expect(log()).toContain('/graphql');
  expect(log()).not.toContain(CANARY);
});

describe("a client's request", () => {
  async function setUp() {
    const scene = await openProvider();
    const seen = [];
    const jar = new Jar(async (url, options) => {
      const answer = await scene.send(url, options);
      seen.push(textOf(answer));
      return answer;
    });
    const { id_token } = await scene.wiki.tokens(await scene.signedIn('ann'));
    const log = watchLog(scene.server);
    const ask = (method, url, stopAt) => {
      const [address, body] = url.split('?');
      return method === 'GET' ? jar.open(url, { stopAt }) : jar.open(address, { method, headers: FORM, body, stopAt });
    };
    const leaked = (...secrets) => secrets.filter((it) => (seen.join() + log()).includes(it));
    return { ...scene, jar, ask, leaked, id_token };
  }
  const { id_token_hint: _, ...OTHERS } = { ...SECRETS, code_verifier: CANARY, client_assertion: CANARY } as any;

  describe.each(['GET', 'POST'])('by %s', (method) => {
    test('to sign in goes through the sign-in page without its ID token or anything unknown', async () => {
      const { wiki, jar, ask, leaked, id_token } = await setUp();
      const page = await ask(method, wiki.url({ ...OTHERS, id_token_hint: id_token }), wiki.back);
      const other = await wiki.submit(jar, page, { username: 'olga', password: PASSWORD });
      const again = await ask(method, wiki.url({ ...OTHERS, id_token_hint: id_token }), wiki.back);
      const own = await wiki.submit(jar, again, { username: 'ann', password: PASSWORD });
      expect([other.answer.error, own.answer.code]).toEqual(['login_required', expect.any(String)]);
      expect(leaked(CANARY, id_token)).toEqual([]);
    });

    test("to sign in is refused for another's ID token, a false one or a request object, and repeats none", async () => {
      const { wiki, tools, ask, leaked, id_token } = await setUp();
      const cases = [
        [tools, { id_token_hint: id_token }, 'invalid_request'],
        [wiki, { id_token_hint: CANARY }, 'invalid_request'],
        [wiki, { request: CANARY }, 'request_not_supported'],
      ];
      for (const [client, fields, error] of cases) {
        const { url } = await ask(method, client.url(fields), client.back);
        expect([fields, new URL(url).searchParams.get('error')]).toEqual([fields, error]);
      }
      expect(leaked(CANARY, id_token)).toEqual([]);
    });

    test('to sign out repeats only where to go afterwards, and its state', async () => {
      const { wiki, jar, ask, leaked } = await setUp();
      await jar.submit(await jar.open(`${SSO}/signin`), { username: 'ann', password: PASSWORD });
      const tokens = await wiki.tokens(jar);
      const fields = { ...OTHERS, id_token_hint: tokens.id_token, post_logout_redirect_uri: `${WIKI}/bye`, state: 's' };
      const { url } = await ask(method, `${SSO}/oidc/logout?${new URLSearchParams(fields)}`, `${WIKI}/bye?`);
      expect([url, (await wiki.userinfo(tokens)).status]).toEqual([`${WIKI}/bye?state=s`, 401]);
      expect(leaked(CANARY, tokens.id_token)).toEqual([]);
    });
  });
});

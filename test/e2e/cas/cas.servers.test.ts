import { PEOPLE, startCasServer } from '../../support/cas-server.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { startGatehouse, TestClock } from '../../support/gatehouse.ts';
import { noticeOn, Visitor } from '../../support/visitor.ts';

const MINUTE = 60_000;
const CALLBACK = '/signin/cas/callback';

let cas;
beforeAll(async () => {
  cas = await startCasServer();
});
afterAll(() => cas?.close());
beforeEach(() => cas.setPeople(PEOPLE));

async function setUp(settings = {}) {
  const clock = new TestClock();
  const gatehouse = forThisTest(
    await startGatehouse({ profile: 'cas,auth', casUrl: cas.url, overrides: { Clock: clock }, ...settings }),
  );
  const signIn = async (username = 'Ada', stopAt?) => {
    const visitor = new Visitor();
    const form = await visitor.go(`${gatehouse.url}/signin/cas?rd=/user`);
    const page = await visitor.submit(form, { username, password: 'any' }, stopAt);
    /** Follows the frame within the heartbeat page, if there is one. */
    const beat = async (stopAt?) => {
      const source = /<iframe[^>]* src="([^"]*)"/.exec((await visitor.go(`${gatehouse.url}/sso_heartbeat`)).text)?.[1];
      return source && visitor.go(source.replaceAll('&#38;', '&'), { stopAt });
    };
    return { visitor, page, beat, me: () => visitor.me(gatehouse) };
  };
  return { gatehouse, clock, signIn };
}

test.each(['2', '3'])('signs in by CAS %s with attributes, and logs out at the server', async (casVersion) => {
  const { gatehouse, signIn } = await setUp({ casVersion });
  const { visitor, page, me } = await signIn();
  expect(page.url).toBe(`${gatehouse.url}/user`);
  const groups = ['cas:cn=dev,dc=example', 'cas:ops'];
  expect(await me()).toEqual({
    userId: 'Ada',
    name: PEOPLE.Ada.displayName,
    email: 'ada@example.com',
    source: 'cas',
    groups,
  });

  expect((await visitor.go(`${gatehouse.url}/user/logout`)).url).toBe(`${gatehouse.url}/signin?#/logout`);
  expect(await me()).toBeNull();
  expect((await visitor.go(`${gatehouse.url}/signin/cas`)).text).toContain('name="password"');
});

test('takes someone with no attributes, unless groups are required; never a local name', async () => {
  expect(await (await (await setUp()).signIn('007')).me()).toMatchObject({ userId: '007', name: '007', email: null });
  const { signIn } = await setUp({ casAllowedGroups: 'cn=dev,dc=example | ops' });
  expect(noticeOn((await signIn('007')).page)).toContain('not in a group');
  expect(noticeOn((await signIn('apollo')).page)).toContain('belongs to a local account');
  expect((await (await signIn()).me()).userId).toBe('Ada');
});

test('with a subject attribute, a name that passes to someone else does not take the account', async () => {
  const { signIn } = await setUp({ casSubjectAttribute: 'staffId' });
  await signIn();
  await cas.setPeople({ Ada: { staffId: 8 }, ADA: { staffId: 7 }, bo: {} });
  expect((await signIn('Ada')).page.status).toBe(409);
  expect((await (await signIn('ADA')).me()).userId).toBe('Ada');
  expect((await signIn('bo')).page.status).toBe(401);
});

test('a ticket works only in the browser that asked for it', async () => {
  const { signIn } = await setUp();
  const [theirs, ours] = [await signIn('Ada', CALLBACK), await signIn('007', CALLBACK)];
  expect((await ours.visitor.go(theirs.page.url)).status).toBe(400);
  const mixed = new URL(ours.page.url);
  mixed.searchParams.set('ticket', new URL(theirs.page.url).searchParams.get('ticket'));
  expect((await ours.visitor.go(mixed)).status).toBe(401);
  expect(await ours.me()).toBeNull();
});

test('single sign-out ends the session of that browser alone', async () => {
  const { signIn } = await setUp();
  const [laptop, phone] = [await signIn(), await signIn()];
  await laptop.visitor.go(`${cas.url}/logout`);
  expect(await laptop.me()).toBeNull();
  expect((await phone.me()).userId).toBe('Ada');
});

test('doctor tells a CAS server from a wrong prefix', async () => {
  const diagnose = async (settings?) => (await setUp(settings)).gatehouse.deps.sources[0].diagnose(undefined);
  expect(await diagnose()).toEqual([{ ok: true, message: expect.stringContaining('validates tickets by CAS 3') }]);
  expect(await diagnose({ casUrl: `${cas.url}/login` })).toEqual([
    { ok: false, message: expect.stringContaining('GATEHOUSE_CAS_URL') },
  ]);
});

describe('heartbeat', () => {
  test('renews the attributes once in each interval, and never the absolute limit', async () => {
    const { clock, signIn } = await setUp({ sessionMax: '8m' });
    const { beat, me } = await signIn();
    expect((await beat()).status).toBe(200);
    await cas.setPeople({ Ada: { memberOf: ['sales'] } });
    expect(await beat()).toBeUndefined();

    clock.advance(5 * MINUTE);
    await beat();
    expect((await me()).groups).toEqual(['cas:sales']);
    clock.advance(3 * MINUTE);
    expect(await me()).toBeNull();
  });

  test('ends the session, and opens none, when someone else has signed in at the server', async () => {
    const { gatehouse, signIn } = await setUp();
    const { visitor, beat, me } = await signIn();
    visitor.at(cas.url).cookies.clear();
    await visitor.submit(await visitor.go(`${cas.url}/login`), { username: '007', password: 'any' });
    await beat();
    expect(await me()).toBeNull();
    expect(await gatehouse.deps.users.findByUserId('007')).toBeNull();
  });

  test('takes a missing ticket for a logout only where tickets have come through the frame before', async () => {
    const { clock, signIn } = await setUp();
    const [blocked, working] = [await signIn(), await signIn()];
    await working.beat();
    clock.advance(5 * MINUTE);
    for (const { visitor, beat } of [blocked, working]) {
      visitor.at(cas.url).cookies.clear();
      expect((await beat()).url).toContain(CALLBACK);
    }
    expect((await blocked.me()).userId).toBe('Ada');
    expect(await working.me()).toBeNull();
  });

  test('a logout notice that names only the latest ticket ends the session', async () => {
    const { gatehouse, signIn } = await setUp();
    const { visitor, beat, me } = await signIn();
    const { url } = await beat(CALLBACK);
    await visitor.go(url);
    const logoutRequest = `<LogoutRequest><SessionIndex>${new URL(url).searchParams.get('ticket')}</SessionIndex></LogoutRequest>`;
    expect((await me()).userId).toBe('Ada');
    await gatehouse.client().request(CALLBACK, { form: { logoutRequest } });
    expect(await me()).toBeNull();
  });
});

test('a new sign-in is asked of the server, and a ticket for which it asked nobody will not do', async () => {
  const { gatehouse, signIn } = await setUp();
  const { visitor } = await signIn();
  const start = `${gatehouse.url}/signin/cas?again=1&rd=/user`;
  const form = await visitor.go(start);
  expect([form.url.includes('renew=true'), form.text.includes('name="password"')]).toEqual([true, true]);
  expect((await visitor.go(form.url.replace('&renew=true', ''))).url).toContain(CALLBACK);
  const page = await visitor.submit(await visitor.go(start), { username: 'Ada', password: 'any' });
  expect(page.url).toBe(`${gatehouse.url}/user`);
});

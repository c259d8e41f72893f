// What Entra ID, Okta and Google send, by their documentation. None of them is involved.
import { identityOf } from '../../../adapters/sources/oidc/identity.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { startGatehouse } from '../../support/gatehouse.ts';
import { me } from '../../support/ldap-gatehouse.ts';
import { answering } from '../../support/local-server.ts';
import { watchLog } from '../../support/log.ts';
import { ADA, CREATE_TOKEN, startOidc, verified } from '../../support/oidc.ts';
import { AUDIENCE } from '../../support/oidc-provider.ts';
import { ownFolder } from '../../support/running.ts';
import { noticeOn } from '../../support/visitor.ts';

const CLAIMS = {
  profile: ['name', 'preferred_username', 'groups', 'oid', 'hasgroups'],
  email: ['email', 'email_verified', 'xms_edov'],
};
const IN_ID_TOKEN = { claims: CLAIMS, conformIdTokenClaims: false };

async function start(settings = {}, config: any = IN_ID_TOKEN) {
  const started = await startOidc({ oidcAudience: AUDIENCE, ...settings }, config);
  const jwt = async (claims, gatehouse = started.gatehouse) =>
    gatehouse.client({ authorization: `Bearer ${await started.provider.sign({ aud: AUDIENCE, ...claims })}` });
  const signInAs = (claims) => {
    started.provider.people.set('s-ada', { ...ADA, ...claims });
    return started.signIn();
  };
  return { ...started, jwt, signInAs };
}

describe('allowed domains', () => {
  test('let in only a verified email of exactly that domain', async () => {
    const { gatehouse, signInAs, jwt } = await start({ oidcAllowedDomains: 'kite.example,@Other.example' });
    const refused = [
      { email: 'ada@gmail.com', email_verified: true },
      { email: 'ada@kite.example', email_verified: false },
      { email: 'ada@kite.example' },
      { email: 'ada@sub.kite.example', email_verified: true },
      { email: 'ada@kite.example@evil.example', email_verified: true },
      { email: 'ada@\u212aite.example', email_verified: true },
      { email: `${'a'.repeat(241)}@kite.example.evil.example`, email_verified: true },
      { email: undefined, email_verified: true },
    ];
    for (const claims of refused) {
      expect([claims, noticeOn((await signInAs(claims)).page)]).toEqual([
        claims,
        expect.stringContaining('verified email'),
      ]);
      expect(await verified(await jwt({ sub: 's-ada', ...claims }))).toBe(403);
    }
    expect(await gatehouse.deps.users.findByUserId('ada')).toBeNull();
    for (const claims of [{ email_verified: 'true' }, { xms_edov: true }]) {
      expect(await verified((await signInAs({ email: 'ada@OTHER.example', ...claims })).client)).toBe(200);
    }
    expect(await verified(await jwt({ sub: 's-ada' }))).toBe(200);
    expect(await verified(await jwt({ sub: 's-ada', email: 'boss@kite.example' }))).toBe(403);
  });

  test('end the sessions and tokens of those who got in before the setting', async () => {
    const store = `sqlite:${await ownFolder()}/shared.db`;
    const { provider, signInAs } = await start({ store });
    const { client } = await signInAs({ email: 'ada@gmail.com', email_verified: true });
    const { secret } = (await client.data(CREATE_TOKEN)).createToken;
    const statusesWith = async (oidcAllowedDomains) => {
      const limited = forThisTest(
        await startGatehouse({ profile: 'oidc', ...provider.settings, store, oidcAllowedDomains }),
      );
      const proofs = [{ cookie: `SESSION=${client.cookies.get('SESSION')}` }, { authorization: `Bearer ${secret}` }];
      return Promise.all(proofs.map((headers) => verified(limited.client(headers))));
    };
    expect([await statusesWith('gmail.com'), await statusesWith('kite.example')]).toEqual([
      [200, 200],
      [401, 401],
    ]);
  });

  test("at Google, a private account with the company's address is not the company's", () => {
    const options = {
      issuer: new URL('https://accounts.google.com'),
      nameClaim: 'name',
      groupsClaim: 'groups',
      allowedGroups: [],
    };
    const isVerified = (more) =>
      identityOf({ subjectId: '1' }, { email: 'ada@kite.example', email_verified: true, ...more }, options)
        .emailVerified;
    expect([isVerified({}), isVerified({ hd: 'kite.example' })]).toEqual([false, true]);
  });
});

describe('the email as the user id', () => {
  test.each([
    [{}, { email_verified: false }, 403],
    [{}, { email_verified: 'false' }, 403],
    [{}, { xms_edov: false }, 403],
    [{}, {}, 200],
    [{ strict: true }, {}, 403],
    [{ strict: true }, { email_verified: true }, 200],
  ])('with %j and %j gets %d', async (settings, claims, status) => {
    const { signInAs } = await start({ oidcUserIdClaim: 'email', ...settings }, { claims: CLAIMS });
    const { page, client } = await signInAs(claims);
    expect(status === 200 ? await verified(client) : page.status).toBe(status);
  });
});

describe('the subject', () => {
  test('of Entra ID is `oid` in both tokens, and an account that was tied by `sub` is tied anew', async () => {
    const store = `sqlite:${await ownFolder()}/shared.db`;
    const { gatehouse, provider, signInAs, jwt } = await start({ store });
    const { client } = await signInAs({ oid: 'o-1' });
    const accessToken = { sub: 'another-for-the-api', oid: 'o-1', preferred_username: 'Ada' };
    expect(await verified(await jwt(accessToken))).toBe(409);

    const settings = { ...provider.settings, store, oidcAudience: AUDIENCE, oidcSubjectClaim: 'oid' };
    const changed = forThisTest(await startGatehouse({ profile: 'oidc', ...settings }));
    await changed.client({ cookie: `SESSION=${client.cookies.get('SESSION')}` }).data(CREATE_TOKEN);
    expect((await me(await jwt(accessToken, changed))).userId).toBe('Ada');
    expect(await gatehouse.deps.audit.count({ kind: 'user.moved', from: 0, to: 9e12 })).toBe(1);
  });

  test("in another claim never passes for someone's `sub`", async () => {
    const store = `sqlite:${await ownFolder()}/shared.db`;
    const { provider, signIn, jwt } = await start({ store });
    await signIn();
    const settings = { ...provider.settings, store, oidcAudience: AUDIENCE, oidcSubjectClaim: 'oid' };
    const changed = forThisTest(await startGatehouse({ profile: 'oidc', ...settings }));
    expect((await me(await jwt({ sub: 's-bo', oid: 's-ada' }, changed))).userId).toBe('s-bo');
  });

  test("of Okta's access token is `uid`, also when that comes first", async () => {
    const { signIn, jwt } = await start({ oidcBearerSubjectClaim: 'uid' });
    expect((await me(await jwt({ sub: 'Ada', uid: 's-ada' }))).userId).toBe('Ada');
    expect((await (await signIn()).me()).userId).toBe('Ada');
    expect(await verified(await jwt({ sub: 's-ada' }))).toBe(401);
  });

  test('can not be a claim that people choose', async () => {
    await expect(startGatehouse({ oidcSubjectClaim: 'email' })).rejects.toThrow('nobody can choose');
  });

  test('that the ID token lacks is a fault of the settings', async () => {
    const { gatehouse, signIn } = await start({ oidcSubjectClaim: 'oid' });
    const log = watchLog(gatehouse);
    expect((await signIn()).page.status).toBe(503);
    expect(log()).toContain('GATEHOUSE_OIDC_SUBJECT_CLAIM');
  });

  test('or a name that did not decode is refused, and such a group passed over', async () => {
    const { jwt } = await start();
    for (const claims of [{ sub: '\ufffd\ufffd' }, { sub: 'a\ud800' }, { sub: '1', preferred_username: '\ufffd' }]) {
      expect(await verified(await jwt(claims))).toBe(403);
    }
    expect((await me(await jwt({ sub: '1', groups: ['\ufffd', 'ops'] }))).groups).toEqual(['oidc:ops']);
  });
});

describe('too many groups', () => {
  test('the log names the cure, and where groups decide the person is told', async () => {
    const { gatehouse, signInAs } = await start({ oidcAllowedGroups: 'ops' });
    const log = watchLog(gatehouse);
    expect(noticeOn((await signInAs({ groups: undefined, hasgroups: true })).page)).toContain('too many groups');
    expect(log()).toMatch(/About "Ada".*too many groups.*Groups assigned to the application/);
  });

  test('elsewhere they enter with none, and a script fills no log', async () => {
    const { gatehouse, signIn, jwt } = await start();
    await signIn();
    const log = watchLog(gatehouse);
    const caller = await jwt({ sub: 's-ada', _claim_names: { groups: 'src1' } });
    expect([(await me(caller)).groups, (await me(caller)).groups]).toEqual([[], []]);
    expect(log().match(/too many groups/g)).toHaveLength(1);
  });
});

describe.each([
  ['is down', answering(500)],
  ['refuses the token', answering(401, '', { 'www-authenticate': 'Bearer realm="graph"' })],
  [
    'answers for someone else',
    answering(200, '{"sub":"s-bo","email":"bo@example.com"}', { 'content-type': 'application/json' }),
  ],
])('when userinfo %s', (_, fault) => {
  test('the ID token will do, and a removal from the last group arrives', async () => {
    const { gatehouse, provider, signInAs } = await start();
    const log = watchLog(gatehouse);
    provider.faults.set('/me', fault);
    const { client } = await signInAs({ email: undefined });
    expect(await me(client)).toMatchObject({ userId: 'Ada', email: null, groups: ['oidc:ops'] });
    provider.people.set('s-ada', { preferred_username: 'Ada' });
    await client.request('/sso_heartbeat');
    expect((await me(client)).groups).toEqual([]);
    expect(log()).toContain('Userinfo failed');
    expect(log()).not.toContain('CLIENT_SECRET');
  });

  test('a sign-in that needs it gets 503, and the account keeps what it had', async () => {
    const { provider, signIn } = await start({}, { claims: CLAIMS });
    const earlier = await signIn();
    provider.faults.set('/me', fault);
    expect((await signIn()).page.status).toBe(503);
    expect((await earlier.me()).groups).toEqual(['oidc:ops']);
  });
});

test('no account is named by its subject only because userinfo failed', async () => {
  const { gatehouse, provider, signInAs } = await start();
  provider.faults.set('/me', answering(500));
  expect((await signInAs({ preferred_username: undefined })).page.status).toBe(403);
  expect(await gatehouse.deps.users.findByUserId('s-ada')).toBeNull();
});

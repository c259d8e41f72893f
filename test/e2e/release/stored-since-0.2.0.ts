// What stores have held since 0.2.0 must not only be read back, but still work.

import { jest } from '@jest/globals';
import { createLocalJWKSet, jwtVerify } from 'jose';
import { trustedCall } from '../../../application/use-case/call.ts';
import { DAY_MS, HOUR_MS } from '../../../domain/durations.ts';
import { eventually } from '../../support/eventually.ts';
import { codeAt, STEP_MS } from '../../support/factors.ts';
import { TestClock } from '../../support/gatehouse.ts';
import { mailboxOf, SMTP } from '../../support/mailbox.ts';
import { atEnd, ownServer } from '../../support/running.ts';
import { userOf } from '../portals/scene.ts';
import { outcomeOf } from '../provider/relying-party.ts';
import { startReceiver } from '../webhooks/webhook-receiver.ts';
import { PASSWORDS, PINNED_AT, PORTAL_PROFILES, PORTAL_SETTINGS, SSO, VAULT, WIKI } from './scene.ts';
import { change, passkeyFrom, signInWithPasskey, visitorsOf } from './visitors.ts';

const DEAD_LINK = /^BAD_USER_INPUT: .*link/;
const NEW_PASSWORD = 'chosen after the upgrade';

async function serve(store, time, settings = {}) {
  const clock = Object.assign(new TestClock(), { time });
  // The provider's library reads the system's time.
  const systemTime = jest.spyOn(Date, 'now').mockImplementation(clock.now);
  atEnd(() => systemTime.mockRestore());
  const overrides = { Clock: clock };
  const server = await ownServer({ ...PORTAL_SETTINGS, ...settings, store, profiles: PORTAL_PROFILES, overrides });
  const visitors = visitorsOf(server.url);
  return {
    ...server,
    ...visitors,
    clock,
    admin: () => visitors.signIn('apollo', PASSWORDS.apollo),
    withCookies: (cookies) => Object.assign(visitors.client(), { cookies: new Map(cookies) }),
    async browserOf(username) {
      const browser = visitors.browser();
      await browser.submit(await browser.open(`${SSO}/signin`), { username, password: PASSWORDS.others });
      return browser;
    },
  };
}

/** The error's code, or 'OK'. */
const attempt = async (client, field) => (await client.graphql(`mutation { ${field} }`)).code ?? 'OK';

const useLink = (server, secret) =>
  change(server.client(), `setPasswordByLink(secret: "${secret}", password: "${NEW_PASSWORD}")`).then(
    () => 'OK',
    ({ message }) => message,
  );

const approve = (client, id) => attempt(client, `decideRequest(id: "${id}", approve: true) { id }`);

const can = async (admin, userId, permission, on) =>
  (await admin.data(`{ can(userId: "${userId}", permission: "${permission}", on: { ${on} }) }`)).can;

/** Gives each key to `outcome` in turn, and expects its value back. */
async function expectEach(outcome, expected) {
  const found = {};
  for (const key of Object.keys(expected)) found[key] = await outcome(key);
  expect(found).toEqual(expected);
}

async function verified(idToken, keys) {
  const terms = { issuer: SSO, audience: 'wiki', currentDate: new Date(Date.now()) };
  const { payload, protectedHeader } = await jwtVerify(idToken, createLocalJWKSet(keys), terms);
  return { ...payload, kid: protectedHeader.kid };
}

/** `copy` gives the URL of a new copy of the data. */
export function testLaterLastingRecords(copy, { now, credentials, requests, times, sentToWebhook, records }) {
  const { factors, links, clientSecrets, visits, approver } = credentials;
  const open = async (settings?) => serve(await copy(), now, settings);

  test('the old portals let in whom they did, and their owners hand out entry', async () => {
    const server = await open();
    const bob = await server.browserOf('bob');
    const visit = async (url) => userOf(await bob.open(url));
    await expectEach(visit, { [`${WIKI}/`]: 'bob', [`${WIKI}/admin/x`]: 403, [`${WIKI}/设置`]: 403 });
    expect((await server.browser().ask(`${WIKI}/status`)).status).toBe(200);

    const admin = await server.admin();
    const trial = async (url) => {
      const query = `{ tryAddress(url: "${url}", userId: "bob") { areas { secondFactor decision { allowed } } } }`;
      return (await admin.data(query)).tryAddress.areas;
    };
    const withFactor = [{ secondFactor: true, decision: { allowed: true } }];
    await expectEach(trial, { [`${WIKI}/payroll`]: withFactor, [`${VAULT}/x`]: withFactor });

    const admit = async (userId) =>
      attempt(await server.signIn(userId), 'grantEntry(portal: "WIKI", area: "admin", to: { user: "bob" }) { id }');
    await expectEach(admit, { mia: 'FORBIDDEN', owen: 'OK', jose: 'OK' });
    expect(await visit(`${WIKI}/admin/x`)).toBe('bob');
    const twin = `savePortal(input: { name: "twin", url: "${WIKI}" }) { name }`;
    expect(await attempt(admin, twin)).toBe('CONFLICT');
  });

  test('the old client secrets work, the old key signs, and the next key takes over', async () => {
    const server = await open();
    const signInTo = async (secret) => {
      const client = server.wiki(secret);
      return client.redeem(await client.code(await server.browserOf('bob')));
    };
    const signed = async () => verified((await signInTo(clientSecrets.current)).json.id_token, visits.publicKeys);
    const [signing, next] = visits.publicKeys.keys.map(({ kid }) => kid);
    const { sub } = await verified(visits.tokens.id_token, await server.wiki().keys());
    expect(await signed()).toMatchObject({ sub, kid: signing });
    expect(outcomeOf(await signInTo(clientSecrets.previous))).toBe(200);

    server.clock.advance(2 * HOUR_MS);
    expect(await signed()).toMatchObject({ sub, kid: next });
    expect(outcomeOf(await signInTo(clientSecrets.previous))).toBe('401 invalid_client');
  });

  test('the old authenticator, recovery codes and passkey sign in, and used codes stay used', async () => {
    const server = await open();
    const { seed, usedCode, recoveryCodes } = factors;
    const signIn = (code) =>
      attempt(server.client(), `signIn(username: "cleo", password: "${PASSWORDS.others}", ${code}) { userId }`);
    await expectEach(signIn, {
      '': 'SECOND_FACTOR_REQUIRED',
      [`code: "${usedCode}"`]: 'UNAUTHENTICATED',
      [`code: "${codeAt(seed, now + STEP_MS)}"`]: 'OK',
      [`code: "${recoveryCodes[0]}"`]: 'UNAUTHENTICATED',
      [`code: "${recoveryCodes[1]}"`]: 'OK',
    });
    const dev = await signInWithPasskey(server.client(), passkeyFrom(factors.passkey));
    expect(await dev.data('{ me { userId } }')).toEqual({ me: { userId: 'dev' } });
    const headers = { authorization: `Bearer ${factors.token}` };
    expect(userOf(await server.browser().ask(`${VAULT}/x`, { headers }))).toBe('cleo');
  });

  test('the old links open their accounts while their makers may, and a first password must be changed', async () => {
    const server = await open();
    const use = (secret) => useLink(server, secret);
    const join = async (userId) => {
      const outcome = await use(links.live[userId]);
      return outcome === 'OK'
        ? (await (await server.signIn(userId, NEW_PASSWORD)).data('{ me { userId } }')).me.userId
        : outcome;
    };
    await expectEach(join, { ivy: 'ivy', ines: 'ines', rita: 'rita', ron: 'ron', finn: 'finn' });
    expect(await use(links.live.ivy)).toMatch(DEAD_LINK);
    // The makers of the last two have namesakes.
    const dead = expect.stringMatching(DEAD_LINK);
    await expectEach((userId) => use(links.dead[userId]), { vic: dead, walt: dead, yara: dead });
    await expect((await server.signIn('fred')).data('{ myPortals { name } }')).rejects.toThrow('first password');
  });

  test('the old links end with their makers', async () => {
    const server = await open();
    await (await server.admin()).data('mutation { deleteUser(userId: "mia") deleteService(name: "Hr-Feed") }');
    const use = (userId) => useLink(server, links.live[userId]);
    await expectEach(
      use,
      Object.fromEntries(['ivy', 'ines', 'rita', 'ron'].map((it) => [it, expect.stringMatching(DEAD_LINK)])),
    );
  });

  test('the pending requests can be approved, unless what they ask for was deleted', async () => {
    const server = await open();
    const owen = await server.signIn('owen');
    const admin = await server.admin();
    const held = async () => [
      await can(admin, 'bob', 'ViewConfig', 'app: "ledger"'),
      await can(admin, 'bob', '_enter', '_portal: "wiki", _area: "admin"'),
      await can(admin, 'mia', '_enter', '_portal: "wiki", _area: "main"'),
    ];
    expect(await held()).toEqual([false, false, false]);
    await expectEach((name) => approve(owen, requests[name]), { forApp: 'OK', forArea: 'OK', forPortal: 'OK' });
    expect(await held()).toEqual([true, true, true]);
    const refused = [
      'approved',
      'denied',
      'cancelled',
      'expired',
      'deletedApp',
      'deletedPortal',
      'remadeApp',
      'remadeArea',
      'deletedUnregisteredApp',
    ];
    await expectEach(
      (name) => approve(admin, requests[name]),
      Object.fromEntries(refused.map((it) => [it, 'CONFLICT'])),
    );

    await server.useCases.removeExpired({}, trustedCall('(shell)'));
    expect(await can(admin, 'eli', 'ReleaseNamespace', 'app: "ledger"')).toBe(true);
  });

  test('a service does not approve for those who made or rotated its token', async () => {
    const server = await open();
    expect(await approve(server.byToken(approver.earlier), requests.forApp)).toBe('UNAUTHENTICATED');
    await expectEach((name) => approve(server.byToken(approver.current), requests[name]), {
      ofTokenMaker: 'FORBIDDEN',
      ofTokenRotator: 'FORBIDDEN',
      forApp: 'OK',
    });
  });

  test('what the old audit log knew still counts once the first start has emptied it', async () => {
    const server = await serve(await copy(), now + 60_000, { auditRetention: '1s' });
    await server.useCases.removeExpired({}, trustedCall('(shell)'));
    expect(await server.deps.audit.count({ to: now + 1 })).toBe(0);
    const [max, admin] = [await server.signIn('max'), await server.admin()];
    expect({
      ofTokenMaker: await approve(server.byToken(approver.current), requests.ofTokenMaker),
      ofTokenRotator: await approve(server.byToken(approver.current), requests.ofTokenRotator),
      remadeArea: await approve(admin, requests.remadeArea),
      deletedApp: await approve(admin, requests.deletedUnregisteredApp),
      toPupil: await attempt(max, 'grantRole(to: { user: "pupil" }, role: "Viewer", on: { app: "ledger" }) { id }'),
      forArea: await approve(admin, requests.forArea),
    }).toEqual({
      ofTokenMaker: 'FORBIDDEN',
      ofTokenRotator: 'FORBIDDEN',
      remadeArea: 'CONFLICT',
      deletedApp: 'CONFLICT',
      toPupil: 'FORBIDDEN',
      forArea: 'OK',
    });
  });

  test('a borrowed role keeps its bounds, and takes with it what hangs on it', async () => {
    const server = await open();
    const [max, admin] = [await server.signIn('max'), await server.admin()];
    const giveForGood = (userId) =>
      attempt(max, `grantRole(to: { user: "${userId}" }, role: "Viewer", on: { app: "ledger" }) { id }`);
    // He created Pupil, and has set the passwords of Pupil and Reed.
    await expectEach(giveForGood, { max: 'FORBIDDEN', pupil: 'FORBIDDEN', reed: 'FORBIDDEN', bob: 'OK' });

    expect(await can(admin, 'max', 'ModifyNamespace', 'app: "ledger"')).toBe(true);
    const lent = records.grants.find(({ requestId, role }) => requestId === requests.approved && role === 'Master');
    await change(admin, `revokeGrant(id: "${lent.id}")`);
    expect(await can(admin, 'max', 'ModifyNamespace', 'app: "ledger"')).toBe(false);
  });

  test('questions about the past get the answers of that time', async () => {
    const admin = await (await open()).admin();
    const whoCan = async (time) => {
      const query = `query($at: DateTime) {
        whoCan(permission: "ViewConfig", on: { app: "archive" }, at: $at) { items { user { userId } } services { name } }
      }`;
      const { code, data } = await admin.graphql(query, { at: new Date(time).toISOString() });
      return (
        code ?? [...data.whoCan.items.map(({ user }) => user.userId), ...data.whoCan.services.map(({ name }) => name)]
      );
    };
    const moments = { ...times, beforeHistory: PINNED_AT - 1, now };
    await expectEach((name) => whoCan(moments[name]), {
      beforeHistory: 'BAD_USER_INPUT',
      underFirstRules: ['apollo', 'jose'],
      beforeRemovals: ['apollo', 'deleted', 'lapsed', 'moved', 'olga', 'revoked', 'shortened', 'Scanner'],
      now: ['apollo', 'shortened'],
    });
  });

  test("a period's report says who added the old members, and when their stays ended", async () => {
    const server = await open();
    await server.deps.factMigration.finished();
    const admin = await server.admin();
    const query = `query($on: Scope!, $from: DateTime) {
      accessReport(on: $on, from: $from) { lines { holder addedBy addedAt endedAt grant { subject { kind } } } }
    }`;
    const membersIn = async (app) =>
      (await admin.data(query, { on: { app }, from: new Date(times.beforeRemovals).toISOString() })).accessReport.lines
        .filter(({ grant }) => grant?.subject.kind === 'GROUP')
        .map(({ holder, addedBy, addedAt, endedAt }) => [holder, addedBy, addedAt !== null, endedAt !== null]);
    await expectEach(membersIn, {
      archive: [
        ['moved', 'apollo', true, true],
        ['olga', 'apollo', true, true],
      ],
      'outside-lasting': [['renée', '(staff)', true, false]],
    });
  });

  test('a leaver stays out, with the record of her leaving, and a withdrawn group stays withdrawn', async () => {
    const server = await open();
    await expect(server.signIn('olga')).rejects.toThrow('UNAUTHENTICATED');
    const admin = await server.admin();
    const { leaver } = await admin.data('{ leaver(userId: "olga") { records { by details } } }');
    expect(leaver.records).toMatchObject([{ by: 'apollo', details: { note: 'Left in May', successor: 'owen' } }]);
    expect((await server.byToken('pias-old-token').data('{ me { groups } }')).me.groups).toEqual(['partners:guests']);
  });

  test('the old audit entries are found by portal and area', async () => {
    const admin = await (await open()).admin();
    const kindsWithin = async (scope) =>
      (await admin.data(`{ audit(within: { ${scope} }) { items { kind } } }`)).audit.items.map(({ kind }) => kind);
    await expectEach(kindsWithin, {
      '_portal: "vault"': [...Array(3).fill('grant.created'), 'portal.secret_created', 'portal.created'],
      '_portal: "wiki", _area: "admin"': ['request.created'],
    });
  });

  test('the webhook goes on from the first entry that it had not taken', async () => {
    const receiver = await startReceiver();
    // A day later, no entry is so new that it has to wait.
    await serve(await copy(), now + DAY_MS, receiver.settings);
    const ids = records.audit.toSorted((a, b) => a.at - b.at || (a.id < b.id ? -1 : 1)).map(({ id }) => id);
    const first = await eventually(async () => receiver.attempts[0]);
    expect(first.headers['webhook-id']).toBe(ids[ids.indexOf(sentToWebhook.at(-1)) + 1]);
  });
}

/** What a store holds and a backup does not. */
export function testLaterPassingRecords(copy, { now, credentials: { factors, partner, clientSecrets, visits } }) {
  const open = async (settings?) => serve(await copy(), now, settings);

  test('the old pass opens its portal until its session ends, and a hand-over can be finished', async () => {
    const server = await open();
    const bob = server.browser([...visits.cookies]);
    expect(userOf(await bob.ask(`${WIKI}/`))).toBe('bob');
    const arrived = await server.browser([...visits.arriving.cookies]).open(visits.arriving.callback);
    expect([arrived.url, userOf(arrived)]).toEqual([`${WIKI}/page`, 'bob']);
    await bob.ask(`${SSO}/user/logout`);
    expect(userOf(await bob.ask(`${WIKI}/`))).toBe(302);
  });

  test('the old code, access token and refresh token work, and spent ones do not', async () => {
    const server = await open();
    const wiki = server.wiki(clientSecrets.current);
    const { sub, sid, auth_time } = await verified(visits.tokens.id_token, visits.publicKeys);
    expect((await wiki.userinfo(visits.tokens)).json).toMatchObject({ sub, preferred_username: 'bob' });
    const redeemed = await wiki.redeem(visits.code.code, { code_verifier: visits.code.verifier });
    expect(await verified(redeemed.json.id_token, visits.publicKeys)).toMatchObject({ sub, sid, nonce: 'no' });
    const renewed = await wiki.refresh(visits.tokens);
    expect(await verified(renewed.json.id_token, visits.publicKeys)).toMatchObject({ sub, sid, auth_time });
    await expectEach(async (name) => outcomeOf(await wiki.refresh(visits[name])), {
      ended: '400 invalid_grant',
      spent: '400 invalid_grant',
    });
  });

  test('the old pass and tokens end when their holder is disabled', async () => {
    const server = await open();
    await change(await server.admin(), 'setUserEnabled(userId: "bob", enabled: false) { userId }');
    const wiki = server.wiki(clientSecrets.current);
    expect({
      pass: userOf(await server.browser([...visits.cookies]).ask(`${WIKI}/`)),
      access: outcomeOf(await wiki.userinfo(visits.tokens)),
      refresh: outcomeOf(await wiki.refresh(visits.tokens)),
    }).toEqual({ pass: 302, access: '401 invalid_token', refresh: '400 invalid_grant' });
  });

  test('the old sessions keep their second factor, and an authenticator that was begun can be confirmed', async () => {
    const server = await open();
    const isProven = async (userId) =>
      (await server.withCookies(factors.sessions[userId]).data('{ myFactors { isProven } }')).myFactors.isProven;
    await expectEach(isProven, { cleo: true, dev: true, eli: false });
    expect(userOf(await server.browser([...partner]).open(`${VAULT}/x`))).toBe('pia');
    const confirm = `confirmTotp(code: "${codeAt(factors.pendingSeed, now)}")`;
    expect(await attempt(server.withCookies(factors.sessions.eli), confirm)).toBe('OK');
  });

  test('an hourly limit lasts to the end of its hour', async () => {
    const server = await open(SMTP);
    const mailbox = mailboxOf(server);
    const mailsToFinn = async () => {
      await change(server.client(), 'requestPasswordReset(username: "finn")');
      return (await mailbox.take()).filter(({ to }) => to === 'finn@example.com').length;
    };
    expect(await mailsToFinn()).toBe(0);
    server.clock.advance(HOUR_MS);
    expect(await mailsToFinn()).toBe(1);
  });
}

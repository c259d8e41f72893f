import { Connection } from '../../../adapters/sources/ldap/connection.ts';
import { has } from '../../../adapters/sources/ldap/filters.ts';
import { MAX_QUESTIONS_AT_ONCE } from '../../../adapters/sources/ldap/servers.ts';
import { outcomeOf } from '../../support/core.ts';
import { ADMIN_PASSWORD } from '../../support/gatehouse.ts';
import { closeOpened, RECHECK_MS, startRelay, startWithLdap, statusOf } from '../../support/ldap-gatehouse.ts';
import { freePort } from '../../support/processes.ts';
import { BASE, LDAP_PASSWORD, person, READER, READER_PASSWORD, startSlapd } from '../../support/slapd.ts';

let slapd;
let startTls;
beforeAll(async () => {
  slapd = await startSlapd({ tls: true, entries: [person('ann')] });
  startTls = { ldapStartTls: true, ldapCaFile: slapd.caFile };
});
afterEach(closeOpened);
afterAll(() => slapd.stop());

const outcomeWith = async (settings) => (await startWithLdap(slapd, settings)).outcome('ann');
const secretsIn = (relay) => [READER_PASSWORD, LDAP_PASSWORD, 'dc=example'].filter((it) => relay.sent.includes(it));

describe('fail-over', () => {
  test('passes over a server that is down and one that is silent, and does not wait for them again', async () => {
    const silent = await startRelay(slapd.port, () => 'swallow');
    const ldapUrl = `ldap://127.0.0.1:${await freePort()}, ${silent.url} ${slapd.url}`;
    const gate = await startWithLdap(slapd, { ldapUrl, ldapTimeout: '3s' });
    for (let i = 0; i < 3; i++) expect(await gate.outcome('ann')).toBe('OK');
    expect(silent.connections).toBe(1);
  });

  test('returns to the first server when the second fails in the middle of a question', async () => {
    const [first, second] = [await startRelay(slapd.port, () => 'cut'), await startRelay(slapd.port)];
    const gate = await startWithLdap(slapd, { ldapUrl: [first.url, second.url] });
    expect(await gate.outcome('ann')).toBe('OK');
    first.fate = () => 'pass';
    second.fate = (chunk) => (chunk === 2 ? 'cut' : 'pass');
    expect(await gate.outcome('ann')).toBe('OK');
    expect(first.connections).toBe(3);
  });

  test('does not try a wrong password on a second server', async () => {
    const second = await startRelay(slapd.port);
    const gate = await startWithLdap(slapd, { ldapUrl: [slapd.url, second.url] });
    expect(await gate.outcome('ann', 'wrong')).toBe('UNAUTHENTICATED');
    expect(second.connections).toBe(0);
  });
});

test('a local administrator gets in without a word to a silent directory, even with its cookie', async () => {
  const relay = await startRelay(slapd.port);
  const gate = await startWithLdap(slapd, { ldapUrl: relay.url, ldapTimeout: '10m' });
  const browser = await gate.signIn('ann');
  const before = relay.connections;
  relay.fate = () => 'swallow';
  gate.clock.advance(RECHECK_MS);
  await browser.request('/signin', { form: { username: 'apollo', password: ADMIN_PASSWORD } });
  expect(await browser.data('{ me { isSuperAdmin } user(userId: "apollo") { source } }')).toEqual({
    me: { isSuperAdmin: true },
    user: { source: 'local' },
  });
  expect(relay.connections).toBe(before);
});

test('a suspended server is 503 after the time-out, and questions past the limit are refused', async () => {
  const gate = await startWithLdap(slapd, { ldapTimeout: '1s' });
  const { directory } = gate.deps.sources[0];
  await slapd.freeze();
  try {
    const waiting = Array.from({ length: MAX_QUESTIONS_AT_ONCE }, () => outcomeOf(directory.findByUserId('ann')));
    await expect(directory.findByUserId('ann')).rejects.toThrow('busy');
    expect(new Set(await Promise.all(waiting))).toEqual(new Set(['UNAVAILABLE']));
    await expect(directory.findByUserId('ann')).rejects.toThrow('not available');
  } finally {
    slapd.thaw();
  }
});

describe('TLS', () => {
  test('ldaps and StartTLS work with the private authority, and not without', async () => {
    expect(await outcomeWith({ ldapUrl: slapd.tlsUrl, ldapCaFile: slapd.caFile })).toBe('OK');
    expect(await outcomeWith(startTls)).toBe('OK');
    expect(await outcomeWith({ ldapUrl: slapd.tlsUrl })).toBe('UNAVAILABLE');
    expect(await outcomeWith({ ldapStartTls: true })).toBe('UNAVAILABLE');
  });

  test.each(['url', 'tlsUrl'])('a certificate for another name is refused (%s)', async (kind) => {
    const gate = await startWithLdap(slapd, { ...startTls, ldapUrl: slapd[kind].replace('127.0.0.1', 'localhost') });
    const error = await gate.deps.sources[0].verifyPassword('ann', LDAP_PASSWORD).catch((it) => it);
    expect([error.code, error.cause.message]).toEqual(['UNAVAILABLE', expect.stringContaining('for another name')]);
  });

  test('with StartTLS nothing travels in plain text, wherever the connection is cut', async () => {
    const plain = await startRelay(slapd.port);
    await outcomeWith({ ldapUrl: plain.url });
    expect(secretsIn(plain)).toHaveLength(3);

    const relay = await startRelay(slapd.port);
    const gate = await startWithLdap(slapd, { ...startTls, ldapUrl: relay.url });
    for (const cutAt of [0, 1, 2, 3, 4]) {
      relay.fate = (chunk) => (chunk === cutAt ? 'cut' : 'pass');
      expect(await gate.outcome('ann')).toBe('UNAVAILABLE');
    }
    relay.fate = () => 'pass';
    const session = await gate.signIn('ann');
    await slapd.restart();
    gate.clock.advance(RECHECK_MS);
    expect(await statusOf(session)).toBe(200);
    expect(secretsIn(relay)).toEqual([]);
  });

  test('a StartTLS handshake that stalls times out', async () => {
    const relay = await startRelay(slapd.port, (chunk) => (chunk === 0 ? 'pass' : 'swallow'));
    expect(await outcomeWith({ ...startTls, ldapUrl: relay.url, ldapTimeout: '1s' })).toBe('UNAVAILABLE');
  });

  test('a server without StartTLS is told nothing', async () => {
    const bare = await startSlapd({ entries: [person('ann')] });
    try {
      const relay = await startRelay(bare.port);
      expect(await outcomeWith({ ...startTls, ldapUrl: relay.url })).toBe('UNAVAILABLE');
      expect([relay.connections, secretsIn(relay)]).toEqual([1, []]);
    } finally {
      await bare.stop();
    }
  });
});

test('a connection that is lost between two searches is not reopened without its bind', async () => {
  const relay = await startRelay(slapd.port);
  const options = { urls: [], startTls: false, ca: undefined, timeoutMs: 30_000, pageSize: 100 };
  const serviceAccount = { dn: READER, password: READER_PASSWORD };
  const query = { base: BASE, filter: has('uid'), attributes: ['uid'] };
  await Connection.use(relay.url, { ...options, serviceAccount }, async (connection) => {
    relay.fate = () => 'cut';
    await expect(connection.some(query, 1)).rejects.toThrow('broke off');
    relay.fate = () => 'pass';
    await expect(connection.some(query, 1)).rejects.toThrow('broke off');
  });
  expect(relay.connections).toBe(1);
});

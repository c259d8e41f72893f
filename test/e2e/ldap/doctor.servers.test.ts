import { variableOf } from '../../../adapters/container/settings/setting.ts';
import { runCli } from '../../support/cli.ts';
import { closeOpened, startRelay, startWithLdap } from '../../support/ldap-gatehouse.ts';
import { freePort } from '../../support/processes.ts';
import { BASE, GROUPS, group, person, READER_PASSWORD, startSlapd, unit } from '../../support/slapd.ts';

const ann = person('ann', { mail: 'ann@example.com' });

let slapd;
beforeAll(async () => {
  const entries = [
    ann,
    unit('other'),
    person('twin'),
    person('twin', { dn: `uid=twin,ou=other,${BASE}` }),
    person('off', { pwdAccountLockedTime: '000001010000Z' }),
    group('Staff', [ann]),
    group('Admins', []),
    group('Admins', [], `ou=other,${BASE}`),
  ];
  slapd = await startSlapd({ tls: true, entries });
});
afterEach(closeOpened);
afterAll(() => slapd.stop());

async function faults(settings, username?, server = slapd) {
  const findings = await (await startWithLdap(server, settings)).deps.sources[0].diagnose(username);
  return findings.filter((finding) => !finding.ok).map((finding) => finding.message);
}

test('the command shows what the directory returns, and fails for one bad server of two', async () => {
  const run = (more = {}) => {
    const settings = { ...slapd.settings, profile: 'ldap,auth', store: 'memory:', ...more };
    const env = Object.fromEntries(Object.entries(settings).map(([name, value]) => [variableOf(name), value]));
    return runCli(['doctor', 'ANN'], { env });
  };
  const { code, stdout } = await run();
  expect(stdout).toContain(`ok   ldap: "ANN" is ${ann.dn}.`);
  expect(stdout).toContain('Id "ann", name "Name of ann", email "ann@example.com", tied by entryuuid:');
  expect(stdout).toContain('Groups: ldap:Staff.');
  expect(stdout).not.toContain(READER_PASSWORD);
  expect(code).toBe(0);
  const down = `ldap://127.0.0.1:${await freePort()}`;
  const second = await run({ ldapUrl: `${down},${slapd.url}` });
  expect(second.stdout).toContain(`FAIL ldap: ${down} refused the connection.`);
  expect(second.stdout).toContain('Groups: ldap:Staff.');
  expect(second.code).toBe(1);
});

test.each([
  [{ ldapBindPassword: 'stale' }, 'refused the service account'],
  [{ ldapBindDn: 'reader' }, 'wants a full DN'],
  [{ ldapBindDn: '', ldapBindPassword: '' }, 'GATEHOUSE_LDAP_BIND_DN'],
  [{ ldapBase: 'dc=typo' }, `It holds ${BASE}.`],
  [{ ldapBase: GROUPS }, `shows nobody under ${GROUPS}`],
  [{ ldapPreset: 'active-directory' }, 'has sAMAccountName'],
  [{ ldapStableIdAttribute: 'nsUniqueId' }, 'shows no nsUniqueId'],
  [{ ldapGroupBase: `ou=typo,${BASE}` }, `has no entry ou=typo,${BASE}`],
  [{ ldapAllowedGroups: 'Staff,Stuff' }, '"Stuff", which is no group'],
  [{ ldapAllowedGroups: 'Admins' }, 'Several groups are called "Admins"'],
  [{ ldapAllowedGroups: 'Staff', ldapGroupMembership: 'memberUid' }, 'GATEHOUSE_LDAP_GROUP_MEMBERSHIP'],
  [{ ldapStartTls: true }, 'GATEHOUSE_LDAP_CA_FILE'],
])('explains %j', async (settings, words) => {
  expect(await faults(settings)).toEqual([expect.stringContaining(words)]);
});

test('explains a wrong scheme and a silent server', async () => {
  const wrongScheme = [expect.stringContaining('ldaps:// for a TLS port')];
  expect(await faults({ ldapUrl: slapd.url.replace('ldap:', 'ldaps:') })).toEqual(wrongScheme);
  expect(await faults({ ldapUrl: slapd.tlsUrl.replace('ldaps:', 'ldap:') })).toEqual(wrongScheme);
  const { url } = await startRelay(slapd.port, () => 'swallow');
  expect(await faults({ ldapUrl: url, ldapTimeout: '1s' })).toEqual([
    expect.stringContaining('did not answer in time'),
  ]);
});

test.each([
  ['security tls=1', {}, 'insists on TLS'],
  ['', { ldapStartTls: true }, 'does not offer StartTLS'],
  ['sizelimit size.pr=10', {}, 'Lower GATEHOUSE_LDAP_PAGE_SIZE'],
])('explains a server with %j, given %j', async (global, settings, words) => {
  const other = await startSlapd({ global, entries: [ann] });
  try {
    expect(await faults(settings, undefined, other)).toEqual([expect.stringContaining(words)]);
  } finally {
    await other.stop();
  }
});

test.each([
  ['nobody', {}, 'has the uid "nobody"'],
  ['twin', { ldapGroupMembership: 'none' }, 'several entries have that name'],
  ['off', {}, 'pwdAccountLockedTime says that they are disabled'],
  ['ann', { ldapAllowedGroups: 'Admins', ldapGroupBase: GROUPS }, 'in none of GATEHOUSE_LDAP_ALLOWED_GROUPS'],
])('says why %s can not sign in', async (username, settings, words) => {
  expect(await faults(settings, username)).toEqual([expect.stringContaining(words)]);
});

import { closeOpened, mayView, me, RECHECK_MS, startWithLdap, statusOf } from '../../support/ldap-gatehouse.ts';
import { BASE, GROUPS, group, person, READER, startSlapd, unit } from '../../support/slapd.ts';

const [ann, bob, cy, eve, odd] = ['ann', 'bob', 'cy', 'eve', 'Wu, 伟 (a+b)\\*'].map((uid) => person(uid));
const SANDBOX = `ou=sandbox,${BASE}`;

let slapd;
beforeAll(async () => {
  slapd = await startSlapd({ entries: [ann, bob, cy, eve, odd, unit('sandbox')] });
  await slapd.add(
    group('Staff', [ann, bob]),
    group('运维, (a+b)\\*', [odd]),
    group('Admins', [cy]),
    group('admins', [eve], SANDBOX),
    group(`cn=Admins,${GROUPS}`, [eve], SANDBOX),
    { dn: `cn=wheel,${GROUPS}`, objectClass: 'posixGroup', cn: 'wheel', gidNumber: '10', memberUid: 'ann' },
    { dn: `cn=Few,${GROUPS}`, objectClass: 'groupOfUniqueNames', cn: 'Few', uniqueMember: ann.dn },
  );
});
afterEach(closeOpened);
afterAll(() => slapd.stop());

const groupsOf = async (gate, name) => (await me(await gate.signIn(name))).groups;

test.each([
  ['member', ['ldap:Staff']],
  ['memberOf', ['ldap:Staff']],
  ['memberUid', ['ldap:wheel']],
  ['uniqueMember', ['ldap:Few']],
  ['none', []],
])('reads groups by %s', async (ldapGroupMembership, expected) => {
  expect(await groupsOf(await startWithLdap(slapd, { ldapGroupMembership }), 'ANN')).toEqual(expected);
});

describe.each(['member', 'memberOf'])('by %s', (ldapGroupMembership) => {
  test('any legal name works', async () => {
    const gate = await startWithLdap(slapd, { ldapGroupMembership, ldapAllowedGroups: '运维, (a+b)\\*|Staff' });
    expect(await groupsOf(gate, odd.uid)).toEqual(['ldap:运维, (a+b)\\*']);
  });

  test("a group never gets the grants of another branch's group of the same name", async () => {
    const gate = await startWithLdap(slapd, { ldapGroupMembership });
    await gate.grant({ group: 'ldap:Admins' });
    expect([await gate.can('cy'), await gate.can('eve')]).toEqual([false, false]);
    await gate.grant({ group: `ldap:cn=Admins,${GROUPS}` });
    expect([await gate.can('cy'), await gate.can('eve')]).toEqual([true, false]);
  });

  test('a group base leaves the other branch out', async () => {
    const gate = await startWithLdap(slapd, { ldapGroupMembership, ldapGroupBase: GROUPS });
    expect([await groupsOf(gate, 'cy'), await groupsOf(gate, 'eve')]).toEqual([['ldap:Admins'], []]);
  });
});

test('a group and a person can be granted, and asked about, before anyone has signed in', async () => {
  const gate = await startWithLdap(slapd);
  await gate.grant({ group: 'ldap:staff' });
  await gate.grant({ user: 'CY' });
  const answers = await Promise.all(['ann', 'cy', 'eve', 'nobody'].map(gate.can));
  expect(answers).toEqual([true, true, false, false]);
  expect(await gate.deps.users.findByUserId('ann')).toBeNull();
  expect(await mayView(await gate.signIn('ann'))).toBe(true);
  expect(await mayView(await gate.signIn('cy'))).toBe(true);
});

test('only members of an allowed group enter, and others can do nothing', async () => {
  const gate = await startWithLdap(slapd, { ldapAllowedGroups: 'Other, staff' });
  await gate.grant({ group: 'everyone' });
  expect([await gate.outcome('ann'), await gate.outcome('cy')]).toEqual(['OK', 'FORBIDDEN']);
  expect([await gate.can('bob'), await gate.can('cy')]).toEqual([true, false]);
});

test('leaving a group ends its grants at the recheck, and leaving the allowed ones ends everything', async () => {
  const [crew, door] = [group('Crew', [eve]), group('Door', [eve])];
  await slapd.add(crew, door);
  const gate = await startWithLdap(slapd, { ldapAllowedGroups: 'Door' });
  await gate.grant({ group: 'ldap:Crew' });
  const session = await gate.signIn('eve');
  const token = await gate.tokenOf(session);
  expect(await mayView(token)).toBe(true);
  await slapd.remove(crew);
  gate.clock.advance(RECHECK_MS);
  expect(await mayView(token)).toBe(false);
  await slapd.set(door, 'member', READER);
  gate.clock.advance(RECHECK_MS);
  expect(await statusOf(session)).toBe(401);
  await slapd.set(door, 'member', eve.dn);
  expect(await statusOf(token)).toBe(401);
  await slapd.remove(door);
});

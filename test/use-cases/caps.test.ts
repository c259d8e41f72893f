// The limits on what one person can pile up hold against parallel calls too, on one instance or two.
import { ALL, numbered, openAccessCore } from '../support/access.ts';
import { PASSWORD } from '../support/basics.ts';
import { outcomeOf } from '../support/core.ts';
import { forThisTest } from '../support/for-this-test.ts';

let core;
let ann;
beforeEach(async () => {
  core = forThisTest(await openAccessCore());
  ann = await core.newUser('ann');
});

const accepted = async (calls) => (await Promise.all(calls.map(outcomeOf))).filter((it) => it === 'OK').length;

test('of 150 parallel calls, 100 get a token', async () => {
  expect(await accepted(numbered('t', 150).map((name) => ann.createToken({ name })))).toBe(100);
  expect(await ann.listTokens()).toHaveLength(100);
});

test('two instances do not both take the last place for a token', async () => {
  const { users, sessions, tokens, audit } = core.deps;
  const overrides = { UserRepository: users, SessionRepository: sessions, TokenRepository: tokens, AuditLog: audit };
  const other = forThisTest(await openAccessCore({ overrides }));
  const there = other.visitor({ sessionSecret: ann.sessionSecret });
  for (const name of numbered('t', 99)) await ann.createToken({ name });

  const made = await accepted([ann, there].map((it) => it.createToken({ name: 'last' })));

  expect(made).toBeLessThanOrEqual(1);
  expect(await ann.listTokens()).toHaveLength(99 + made);
  expect(await core.auditWhere({ kind: 'token.created' })).toHaveLength(99 + made);
});

test('a plain user gets 1,000 new secrets in an hour, and can still revoke', async () => {
  const { id } = (await ann.createToken({ name: 'busy' })).token;
  for (let i = 1; i < 1000; i++) await ann.rotateToken({ id });
  await expect(ann.rotateToken({ id })).rejects.toMatchObject({ code: 'RATE_LIMITED', retryAfterSeconds: 3600 });
  expect(await outcomeOf(ann.createToken({ name: 'another' }))).toBe('RATE_LIMITED');
  expect(await ann.revokeToken({ id })).toBe(true);
  core.clock.advance(3_600_000);
  expect(await outcomeOf(ann.createToken({ name: 'another' }))).toBe('OK');
});

test('parallel calls give nobody more than 50 authorities', async () => {
  const grant = (authority) => core.shell.grantAuthority({ userId: 'ann', authority });
  for (const authority of numbered('held', 47)) await grant(authority);
  const made = await accepted(numbered('new', 10).map(grant));
  expect(made).toBeLessThanOrEqual(2);
  expect((await ann.getMe()).authorities).toHaveLength(48 + made);
});

test('parallel calls put nobody in more than 1,000 groups', async () => {
  const groups = numbered('held', 999).map((name) => ({ uid: name, name }));
  await core.deps.accountWriter.create({ userId: 'bob', groups }, await core.admin.newCall());
  for (const name of numbered('new', 5)) await core.shell.createGroup({ name });
  const made = await accepted(
    numbered('new', 5).map((group) => core.shell.addGroupMembers({ group, userIds: ['bob'] })),
  );
  expect(made).toBeLessThanOrEqual(1);
  expect((await core.shell.findUsers({ userIds: ['bob'] }))[0].groups).toHaveLength(999 + made);
});

test('ending other sessions is audited only when there are any', async () => {
  await core.signIn('ann');
  for (let i = 0; i < 30; i++) expect(await ann.endOtherSessions()).toBe(true);
  expect(await core.auditWhere({ kind: 'session.ended' })).toHaveLength(1);
  expect((await ann.listSessions(ALL)).items).toHaveLength(1);
});

test.each(['(shell)', '(Gatehouse)', '(apollo)', '（ｓｈｅｌｌ）'])(
  "no user can be named %s, as the audit log's own actors are",
  async (userId) => {
    const reserved = { code: 'BAD_USER_INPUT', message: expect.stringContaining('reserved') };
    await expect(core.admin.saveUser({ userId, password: PASSWORD })).rejects.toMatchObject(reserved);
    await expect(core.shell.recoverAccount({ userId, superAdmin: true })).rejects.toMatchObject(reserved);
    const provision = core.deps.provisioning.provision({ source: 'corp', subjectId: '1', userId }, await ann.newCall());
    await expect(provision).rejects.toMatchObject(reserved);
    expect((await core.admin.importUsers({ file: Buffer.from(`username\n${userId}\n`) })).invalid).toBe(1);
  },
);

test('a deleted manager is shown nowhere, and neither is a new user of that name', async () => {
  await core.shell.createGroup({ name: 'ops', manager: 'ann' });
  const shown = async () => [
    (await core.shell.findGroup({ group: 'ops' })).manager,
    (await core.shell.searchGroups({ keyword: '', ...ALL })).items[0].manager,
    (await core.shell.addGroupMembers({ group: 'ops', userIds: [] })).manager,
  ];
  expect(await shown()).toEqual(['ann', 'ann', 'ann']);
  await core.shell.deleteUser({ userId: 'ann' });
  expect(await shown()).toEqual([null, null, null]);
  await core.newUser('ann');
  expect(await shown()).toEqual([null, null, null]);
  await core.shell.setGroupManager({ group: 'ops', manager: 'ann' });
  expect(await shown()).toEqual(['ann', 'ann', 'ann']);
});

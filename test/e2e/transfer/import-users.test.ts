import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashSync } from 'bcryptjs';
import { BulkHasher } from '../../../application/transfer/bulk-hasher.ts';
import { unavailable } from '../../../domain/errors.ts';
import { runCommand } from '../../support/command.ts';
import { openTestCore, outcomeOf } from '../../support/core.ts';
import { PASSWORD, startGatehouse } from '../../support/gatehouse.ts';
import { tempFolder } from '../../support/processes.ts';

const OTHER = 'another long password';
const HASH = hashSync(OTHER, 4);
const csv = (...lines) => ({ file: Buffer.from(lines.join('\n')) });
const rows = (count, rowOf) => Array.from({ length: count }, (_, i) => rowOf(i));

describe('the use case', () => {
  let core;
  beforeEach(async () => {
    core = await openTestCore({ bcryptQueue: 1, bcryptThreads: 1 });
  });
  afterEach(() => core.close());
  const account = (userId) => core.deps.users.findByUserId(userId);
  const audit = async (kind) => (await core.deps.audit.search({ kind }, { offset: 0, limit: 100 })).items;
  const STAFF = csv(
    'username,name,password,password_hash,enabled,groups',
    `007,Bond,${PASSWORD},,是,"ops, Dev"`,
    `ann,,,${HASH},,OPS`,
    `off,,${PASSWORD},,0,`,
    'later,,,,,',
  );

  test('creates accounts that sign in as the file says, in their groups, and audits it', async () => {
    const report = await core.admin.importUsers(STAFF);
    expect(report).toMatchObject({ applied: true, created: 4, withoutPassword: 1, newGroups: ['ops', 'Dev'] });
    const attempts = [['007'], ['ann', OTHER], ['off'], ['later']];
    const outcomes = [];
    for (const attempt of attempts) outcomes.push(await outcomeOf(core.signIn(...attempt)));
    expect(outcomes).toEqual(['OK', 'OK', 'UNAUTHENTICATED', 'UNAUTHENTICATED']);
    const members = await core.admin.listGroupMembers({ group: 'ops', offset: 0, limit: 9 });
    expect(members.items.map((user) => user.userId)).toEqual(['007', 'ann']);
    expect(await audit('data.imported')).toMatchObject([{ actor: 'apollo', confirmed: true, after: { created: 4 } }]);
    expect(JSON.stringify([report, await audit(undefined)])).not.toMatch(/lantern|\$2[aby]\$/);
  });

  test('keeps the given and the family name, and overwrites only those that a row has', async () => {
    const header = 'username,name,first name,surname';
    await core.admin.importUsers(csv(header, 'ann,Annie,Ann,Lee'));
    expect(await core.admin.importUsers({ ...csv(header, 'ann,Annie,Ann,'), overwrite: true })).toMatchObject({
      kept: 1,
    });
    await core.admin.importUsers({ ...csv(header, 'ann,Annie,,Park'), overwrite: true });
    expect(await account('ann')).toMatchObject({ name: 'Annie', givenName: 'Ann', familyName: 'Park' });
    const { problems } = await core.admin.importUsers(csv(header, `bob,Bob,${'b'.repeat(257)},`));
    expect(problems).toMatchObject([{ line: 2, column: 'name', message: expect.stringContaining('given name') }]);
  });

  test('counts the disabled accounts that it would enable', async () => {
    await core.admin.importUsers(csv('username,enabled', 'a,no', 'b,no', 'c,yes'));
    const file = { ...csv('username,name,enabled', 'a,A,yes', 'b,B,', 'c,C,yes', 'd,D,yes'), dryRun: true };
    expect((await core.admin.importUsers(file)).notes).toEqual([]);
    expect((await core.admin.importUsers({ ...file, overwrite: true })).notes).toEqual([
      expect.stringContaining('the file enables: 1.'),
    ]);
  });

  test('a dry run reports the same and writes nothing', async () => {
    const dry = await core.admin.importUsers({ ...STAFF, dryRun: true });
    expect([await account('ann'), await audit('data.imported'), await audit('group.created')]).toEqual([null, [], []]);
    expect(await core.admin.importUsers(STAFF)).toEqual({ ...dry, applied: true });
  });

  test('bad rows are named by line and column, never repeated, and stop everything unless skipped', async () => {
    const file = csv(
      'username,email,password,enabled,groups',
      'good,,,,',
      'slip,hunter2-secret,,maybe,everyone',
      'weak,,short,,',
      'GOOD,,,,',
      '1.23457E+11,,,,',
      ',a@b.c,,,',
    );
    const report = await core.admin.importUsers(file);
    expect(report.problems.map(({ line, column }) => `${line} ${column}`)).toEqual(
      '3 email,3 enabled,3 groups,4 password,5 username,6 username,7 username'.split(','),
    );
    expect(report).toMatchObject({ applied: false, created: 1, invalid: 5 });
    expect(JSON.stringify(report)).not.toContain('hunter2');
    expect(await account('good')).toBeNull();
    expect(await core.admin.importUsers({ ...file, skipInvalid: true })).toMatchObject({ applied: true, created: 1 });
    expect([await account('good'), await account('weak')]).toMatchObject([{ userId: 'good' }, null]);
  });

  test('an account that exists gains nothing, unless overwritten; blank cells then keep their values', async () => {
    const session = await core.newUser('Ann', { name: 'Ann Lee' });
    const before = await account('ann');
    expect(await core.admin.importUsers(STAFF)).toMatchObject({ created: 3, kept: 1 });
    expect(await account('ann')).toEqual(before);
    const file = { ...csv('username,name,password_hash,groups', `ann,,${HASH},ops`), overwrite: true };
    expect(await core.admin.importUsers(file)).toMatchObject({ updated: 1 });
    expect(await account('ann')).toMatchObject({ name: 'Ann Lee', passwordHash: HASH, groups: [{ name: 'ops' }] });
    expect(await session.getMe()).toBeNull();
    expect(await core.admin.importUsers(file)).toMatchObject({ updated: 0, kept: 1 });
  });

  test("overwriting spares an outside source's account, and the caller's own access", async () => {
    await core.deps.accountWriter.create({ userId: 'dir', source: 'ldap' }, await core.admin.newCall());
    const report = await core.admin.importUsers({ ...csv('username,enabled', 'dir,1', 'apollo,0'), overwrite: true });
    expect(report.problems.map((problem) => problem.column)).toEqual(['username', 'enabled']);
  });

  test('after an interruption it is run again, with no duplicates', async () => {
    const file = csv('username,groups', ...rows(1500, (i) => `user${i},team`));
    const users = core.deps.users;
    const insert = users.insert.bind(users);
    users.insert = (accounts) => (accounts.length < 1000 ? Promise.reject(unavailable('Down.')) : insert(accounts));
    await expect(core.shell.importUsers(file)).rejects.toThrow(/run it again/);
    expect(await audit('data.imported')).toMatchObject([{ confirmed: false }]);
    users.insert = insert;
    expect(await core.shell.importUsers(file)).toMatchObject({ created: 500, kept: 1000, newGroups: [] });
  });

  test('sign-ins get through while many passwords are hashed, with a queue of one', async () => {
    await core.newUser('ann');
    let isDone = false;
    const importing = core.admin.importUsers(csv('username,password', ...rows(120, (i) => `user${i},${OTHER}`)));
    importing.finally(() => {
      isDone = true;
    });
    const outcomes = new Set();
    while (!isDone) outcomes.add(await outcomeOf(core.signIn('ann')));
    expect([[...outcomes], (await importing).created]).toEqual([['OK'], 120]);
  });

  test('only a super admin may, and a request has limits that the shell has not', async () => {
    const manager = await core.newUser('manager');
    await core.admin.grantRole({ to: { user: 'manager' }, role: 'ManageUsers', on: {} });
    expect(await outcomeOf(manager.importUsers(STAFF))).toBe('FORBIDDEN');
    expect(await outcomeOf(core.visitor().importUsers(STAFF))).toBe('UNAUTHENTICATED');
    const many = { ...csv('username,password', ...rows(201, (i) => `user${i},${OTHER}`)), dryRun: true };
    await expect(core.admin.importUsers(many)).rejects.toThrow(/at most 200 plain passwords/);
    await expect(core.admin.importUsers({ file: Buffer.alloc(700_001) })).rejects.toThrow(/700,000 bytes/);
    expect((await core.shell.importUsers(many)).rows).toHaveLength(100);
  });
});

test('hashing waits when the queue is full', async () => {
  let refusals = 2;
  const hasher: any = { hash: async (it) => (refusals-- > 0 ? Promise.reject(unavailable('Busy.')) : `#${it}`) };
  expect(await new BulkHasher(hasher, 1, async () => {}).hashAll(['a', undefined, 'b'])).toEqual([
    '#a',
    undefined,
    '#b',
  ]);
});

test('the mutation takes a file of the largest size, and gives bad rows in its report', async () => {
  const server = await startGatehouse();
  try {
    const admin = await server.admin();
    const mutation = `mutation($file: String!) { importUsers(file: $file, skipInvalid: true) {
      applied encoding created invalid problems { line column } rows { action username hasPassword } } }`;
    const text = `username,password,email\nann,${PASSWORD},\nbob,,nope\n`.padEnd(700_000, `${' '.repeat(999)}\n`);
    expect((await admin.data(mutation, { file: Buffer.from(text).toString('base64') })).importUsers).toEqual({
      applied: true,
      encoding: 'utf-8',
      created: 1,
      invalid: 1,
      problems: [{ line: 3, column: 'email' }],
      rows: [
        { action: 'CREATE', username: 'ann', hasPassword: true },
        { action: 'INVALID', username: null, hasPassword: false },
      ],
    });
    expect((await admin.graphql(mutation, { file: 'username,name' })).code).toBe('BAD_USER_INPUT');
  } finally {
    await server.close();
  }
});

test('the command fails on a bad row, and a dry run creates no store', async () => {
  const folder = await tempFolder();
  try {
    writeFileSync(join(folder.path, 'staff.csv'), 'username,email\nann,\nbob,nope\n');
    const run = (...flags) => runCommand(['import', 'users', 'staff.csv', ...flags], { cwd: folder.path });
    expect(await run('--dry-run')).toMatchObject({ code: 1, stdout: expect.stringContaining('Line 3, column email') });
    expect(existsSync(join(folder.path, 'data'))).toBe(false);
    const { code, stdout } = await run('--skip-invalid', '--json');
    expect([code, JSON.parse(stdout)]).toMatchObject([0, { applied: true, created: 1, invalid: 1 }]);
  } finally {
    await folder.remove();
  }
});

import { jest } from '@jest/globals';
import { hashSync } from 'bcryptjs';
import { BcryptHasher } from '../../adapters/credentials/bcrypt/bcrypt-hasher.ts';
import { PASSWORD } from '../support/basics.ts';
import { openTestCore, outcomeOf } from '../support/core.ts';

const NEW = 'another key to the gate';
let core;
let users = 0;
beforeAll(async () => {
  core = await openTestCore({ bcryptCost: 5, failuresPerAddress: 1000 });
});
afterAll(() => core.close());
afterEach(() => jest.restoreAllMocks());

async function userWithHash(passwordHash) {
  const userId = `user${++users}`;
  await core.deps.accountWriter.create({ userId, passwordHash }, await core.admin.newCall());
  return userId;
}
const storedHash = async (userId) => (await core.deps.users.findByUserId(userId)).passwordHash;

describe('rules', () => {
  const save = (password) => core.admin.saveUser({ userId: 'margarethe', password });

  test.each([
    ['kx7#pqz', 'at least 8 characters'],
    ['🔑🚪🏠🌙', 'at least 8 characters'],
    ['PassWord', 'too common'],
    ['12345678', 'too common'],
    ['zzzzzzzzzzzzz', 'too common'],
    ['Margarethe', 'can not be the username'],
    [`${'ab'.repeat(36)}c`, 'at most 72 bytes'],
    [`${'门房'.repeat(12)}a`, 'at most 72 bytes'],
    ['a lantern\0in the yard', 'null'],
  ])('%j is refused: %s', async (password, message) => {
    await expect(save(password)).rejects.toMatchObject({
      field: 'password',
      message: expect.stringContaining(message),
    });
  });

  test.each(['qzvkwhtm', '90417362', ' spaces at both ends ', 'ab'.repeat(36), '门房'.repeat(12)])(
    '%j is taken exactly as given',
    async (password) => {
      await save(password);
      for (const near of [`${password}x`, password.slice(0, -1), `${password}\0`]) {
        expect(await outcomeOf(core.signIn('margarethe', near))).toBe('UNAUTHENTICATED');
      }
      expect(await outcomeOf(core.signIn('margarethe', password))).toBe('OK');
    },
  );

  test('the least length is a setting, which generated passwords follow', async () => {
    const strict = await openTestCore({ passwordMinLength: 22 });
    try {
      await expect(strict.newUser('ann')).rejects.toThrow('at least 22');
      expect((await strict.shell.recoverAccount({ userId: 'apollo' })).generatedPassword).toHaveLength(22);
    } finally {
      await strict.close();
    }
  });
});

describe('changing one’s own', () => {
  test('takes the current password, and ends every other session and Basic at once', async () => {
    const here = await core.newUser('ann');
    const [elsewhere, basic] = [await core.signIn('ann'), core.byBasic('ann')];
    await basic.getMe();
    const change = (currentPassword, newPassword) => here.changePassword({ currentPassword, newPassword });
    await expect(change('wrong', NEW)).rejects.toMatchObject({ field: 'currentPassword' });
    await expect(change(PASSWORD, 'short')).rejects.toMatchObject({ field: 'newPassword' });
    expect(await elsewhere.getMe()).not.toBeNull();

    await change(PASSWORD, NEW);
    expect(await here.getMe()).not.toBeNull();
    expect(await elsewhere.getMe()).toBeNull();
    expect(await outcomeOf(basic.getMe())).toBe('UNAUTHENTICATED');
    expect(await outcomeOf(core.signIn('ann', NEW))).toBe('OK');
  });

  /** Lets an administrator reset the password just after the old one has been found right. */
  function resetAfterNextCheck(userId) {
    const hasher = core.deps.passwordHasher;
    const verify = hasher.verify.bind(hasher);
    jest.spyOn(hasher, 'verify').mockImplementationOnce(async (...args) => {
      const isRight = await verify(...args);
      await core.admin.saveUser({ userId, password: NEW });
      return isRight;
    });
  }

  test('can not undo a reset that came between the check and the write', async () => {
    const bob = await core.newUser('bob');
    resetAfterNextCheck('bob');
    const change = bob.changePassword({ currentPassword: PASSWORD, newPassword: 'chosen by a thief' });
    expect(await outcomeOf(change)).toBe('CONFLICT');
    expect(await outcomeOf(core.signIn('bob', NEW))).toBe('OK');
  });

  test('nor can a sign-in with the old password, by its session or its rehash', async () => {
    const userId = await userWithHash(hashSync(PASSWORD, 4));
    resetAfterNextCheck(userId);
    expect(await (await core.signIn(userId)).getMe()).toBeNull();
    expect(await outcomeOf(core.signIn(userId, NEW))).toBe('OK');
  });
});

describe('bcrypt', () => {
  const body = hashSync(PASSWORD, 5).slice(4);

  test.each(['$2a$', '$2b$', '$2y$', '{bcrypt}$2a$'])('verifies %s and leaves it as it is', async (prefix) => {
    const userId = await userWithHash(prefix + body);
    expect(await outcomeOf(core.signIn(userId, NEW))).toBe('UNAUTHENTICATED');
    expect(await outcomeOf(core.signIn(userId))).toBe('OK');
    expect(await storedHash(userId)).toBe(prefix + body);
  });

  test('verifies the hash that Apollo seeds, made by another implementation', async () => {
    const userId = await userWithHash('$2a$10$7r20uS.BQ9uBpf3Baj3uQOZvMVvB1RN3PYoKE94gtz2.WAOuiiwXS');
    expect(await outcomeOf(core.signIn(userId, 'admin'))).toBe('OK');
  });

  test.each([null, '', PASSWORD, `{noop}${PASSWORD}`, `$2a$31${body.slice(2)}`])('%j opens nothing', async (hash) => {
    expect(await outcomeOf(core.signIn(await userWithHash(hash)))).toBe('UNAUTHENTICATED');
  });

  test('a weaker hash is replaced at sign-in', async () => {
    const userId = await userWithHash(hashSync(PASSWORD, 4));
    const session = await core.signIn(userId);
    expect(await storedHash(userId)).toMatch(/^\$2b\$05\$/);
    expect(await outcomeOf(core.signIn(userId))).toBe('OK');
    expect(await session.getMe()).not.toBeNull();
  });

  test('every kind of refusal reads the same and takes one bcrypt run at the set cost', async () => {
    const [known, hashless, disabled] = [await userWithHash(`$2b$${body}`), await userWithHash(null), 'disabled'];
    await core.admin.saveUser({ userId: disabled, password: PASSWORD, enabled: false });
    const run = jest.spyOn<any, any>(BcryptHasher.prototype, 'run');
    const attempts = [
      [known, NEW],
      [known, 'x'.repeat(73)],
      [known, ''],
      ['ghost', NEW],
      [hashless, NEW],
      [disabled, PASSWORD],
    ];
    for (const [username, password] of attempts) {
      run.mockClear();
      await expect(core.signIn(username, password)).rejects.toThrow(/^Wrong username or password\.$/);
      expect(run.mock.calls.map(([, task]: any) => task.cost ?? Number(task.hash.slice(4, 6)))).toEqual([5]);
    }
  });

  test('past the queue a check is turned away, and the hasher serves again afterwards', async () => {
    const hasher = new BcryptHasher({ cost: 4, threads: 1, queue: 2 });
    try {
      const check = () => outcomeOf(hasher.verify(PASSWORD, `$2b$${body}`));
      expect(await Promise.all(Array.from({ length: 5 }, check))).toEqual([
        'OK',
        'OK',
        'OK',
        'UNAVAILABLE',
        'UNAVAILABLE',
      ]);
      expect(await check()).toBe('OK');
    } finally {
      await hasher.close();
    }
  });
});

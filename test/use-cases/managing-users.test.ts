import { jest } from '@jest/globals';
import { failOnce, openAccessCore } from '../support/access.ts';
import { PASSWORD } from '../support/basics.ts';
import { outcomeOf } from '../support/core.ts';

const MANAGERS_CHOICE = 'what the manager knows';
const LEE = { source: 'corp', subjectId: 's1', userId: 'lee' };

let core;
let manager;
let directory;

beforeEach(async () => {
  directory = { findByUserIds: async (userIds) => (userIds.some((id) => id.toLowerCase() === 'lee') ? [LEE] : []) };
  const source = { name: 'corp', directory, verifyPassword: async (username) => (username === 'lee' ? LEE : null) };
  core = await openAccessCore({ profiles: [source, 'auth'] });
  manager = await core.holder('manager', 'ManageUsers');
});
afterEach(() => {
  jest.restoreAllMocks();
  return core.close();
});

/** Lets other work come just before the next call of a method. */
function justBefore(port, method, meanwhile) {
  const original = port[method].bind(port);
  jest.spyOn(port, method).mockImplementationOnce(async (...args) => {
    await meanwhile();
    return original(...args);
  });
}

describe("while a manager's new password for a user is being hashed", () => {
  test.each<any>([
    ['an authority', () => core.admin.grantAuthority({ userId: 'ann', authority: 'ROLE_super_admin' })],
    ['a group', () => core.admin.addGroupMembers({ group: 'owners', userIds: ['ann'] })],
    ['a password', () => core.admin.saveUser({ userId: 'ann', password: PASSWORD })],
  ])('the user is given %s, and the reset is refused', async (_, meanwhile) => {
    await core.newUser('ann');
    await core.admin.createGroup({ name: 'owners' });
    justBefore(core.deps.passwordHasher, 'hash', meanwhile);
    expect(await outcomeOf(manager.saveUser({ userId: 'ann', password: MANAGERS_CHOICE }))).toBe('CONFLICT');
    expect(await outcomeOf(core.signIn('ann', MANAGERS_CHOICE))).toBe('UNAUTHENTICATED');
  });

  test('a super admin of that name is created, and keeps their password', async () => {
    const recover = () => core.shell.recoverAccount({ userId: 'root', password: PASSWORD, superAdmin: true });
    justBefore(core.deps.passwordHasher, 'hash', recover);
    expect(await outcomeOf(manager.saveUser({ userId: 'root', password: MANAGERS_CHOICE }))).toBe('CONFLICT');
    expect(await outcomeOf(core.signIn('root'))).toBe('OK');
  });

  test('the user is renamed, and both changes stand', async () => {
    await core.newUser('ann');
    justBefore(core.deps.passwordHasher, 'hash', () => core.admin.saveUser({ userId: 'ann', name: 'Ann' }));
    await manager.saveUser({ userId: 'ann', password: MANAGERS_CHOICE });
    expect((await (await core.signIn('ann', MANAGERS_CHOICE)).getMe()).name).toBe('Ann');
  });
});

test('a manager can not take the name of someone in a directory who has yet to sign in', async () => {
  expect(await outcomeOf(manager.saveUser({ userId: 'LEE', password: MANAGERS_CHOICE }))).toBe('FORBIDDEN');
  expect((await (await core.signIn('lee')).getMe()).source).toBe('corp');
});

test('while the directory is down, only a super admin creates local accounts', async () => {
  failOnce(directory, 'findByUserIds');
  expect((await core.admin.saveUser({ userId: 'spare', password: PASSWORD })).source).toBe('local');
  expect(await outcomeOf(manager.saveUser({ userId: 'lee', password: MANAGERS_CHOICE }))).toBe('UNAVAILABLE');
});

test('a manager can not give an outside person ROLE_user back by deleting their account', async () => {
  await core.admin.revokeAuthority({ userId: 'lee', authority: 'ROLE_user' });
  expect(await outcomeOf(manager.deleteUser({ userId: 'lee' }))).toBe('FORBIDDEN');
  expect(await outcomeOf(core.signIn('lee'))).toBe('FORBIDDEN');
  expect(await core.admin.deleteUser({ userId: 'lee' })).toBe(true);
  await core.signIn('lee');
  expect(await manager.deleteUser({ userId: 'lee' })).toBe(true);
});

test('a token made while the account is being moved does not go with it', async () => {
  const ann = await core.newUser('ann');
  let token;
  justBefore(core.deps.users, 'update', async () => {
    token = await core.tokenOf(ann);
  });
  await core.admin.moveUser({ userId: 'ann', source: 'corp' });
  expect(await outcomeOf(token.getMe())).toBe('UNAUTHENTICATED');
});

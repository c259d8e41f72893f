import { jest } from '@jest/globals';
import { DAY, SHOP } from '../support/access.ts';
import { PASSWORD } from '../support/basics.ts';
import { outcomeOf } from '../support/core.ts';
import { HOME as home } from '../support/factors.ts';
import { core, openCoreForTest } from './current-core.ts';

beforeEach(() => openCoreForTest());

const userOf = async (userId) => (await core.admin.findUsers({ userIds: [userId] }))[0];
const opens = (link) => outcomeOf(core.visitor().readLink(link));

describe('a portal that is saved with a version', () => {
  const WIKI = { name: 'wiki', url: 'https://wiki.test' };
  const save = (more = {}) => core.admin.savePortal({ ...WIKI, ...more });
  const present = () => core.admin.findPortal({ name: 'wiki' });

  test('is refused after another change, which stays', async () => {
    const { version } = await save();
    await save({ version, needsSecondFactor: true });
    await expect(save({ version, title: 'Old tab', needsSecondFactor: false })).rejects.toMatchObject({
      code: 'CONFLICT',
      field: 'version',
    });
    expect(await present()).toMatchObject({ title: 'wiki', needsSecondFactor: true, version: version + 1 });
  });

  test('neither comes back once deleted, nor changes a new portal of its name', async () => {
    const { version } = await save();
    await core.admin.deletePortal(WIKI);
    expect([await outcomeOf(save({ version })), await present()]).toEqual(['NOT_FOUND', null]);
    await save();
    expect([await outcomeOf(save({ version, title: 'Old tab' })), (await present()).title]).toEqual([
      'CONFLICT',
      'wiki',
    ]);
  });

  test('has one winner among parallel saves', async () => {
    const { version } = await save();
    const titles = ['a', 'b', 'c', 'd'];
    const outcomes = await Promise.all(titles.map((title) => outcomeOf(save({ version, title }))));
    expect(outcomes.toSorted()).toEqual(['CONFLICT', 'CONFLICT', 'CONFLICT', 'OK']);
    expect((await present()).title).toBe(titles[outcomes.indexOf('OK')]);
  });

  test('is refused after a change of its owners or a new secret, and not after a save that changed nothing', async () => {
    await Promise.all([core.newUser('ann'), core.newUser('bob')]);
    const { version } = await save({ owners: [{ user: 'ann' }], redirectUris: ['https://wiki.test/back'] });
    await save({ version, owners: [{ user: 'ann' }] });
    await save({ version, owners: [{ user: 'bob' }] });
    expect(await outcomeOf(save({ version, owners: [{ user: 'ann' }] }))).toBe('CONFLICT');
    expect(await core.admin.listPortalOwners({ portal: 'wiki' })).toMatchObject([{ name: 'bob' }]);
    expect(await core.auditWhere({ kind: 'portal.updated' })).toEqual([]);
    await core.admin.createClientSecret({ portal: 'wiki' });
    expect(await outcomeOf(save({ version: version + 1 }))).toBe('CONFLICT');
  });
});

describe('an invitation', () => {
  const invite = (more = {}) => core.admin.inviteUser({ userId: 'jli', home, ...more });

  test('that only creates leaves an invited namesake, and her link, as they are', async () => {
    const first = await invite({ isCreate: true, email: 'jia@corp.test' });
    await expect(invite({ userId: 'JLI', isCreate: true, email: 'jun@corp.test' })).rejects.toMatchObject({
      code: 'CONFLICT',
      field: 'username',
    });
    expect([(await userOf('jli')).email, await opens(first)]).toEqual(['jia@corp.test', 'OK']);
  });

  test('that only creates has one winner among parallel ones', async () => {
    const outcomes = await Promise.all([1, 2, 3].map(() => outcomeOf(invite({ isCreate: true }))));
    expect(outcomes.toSorted()).toEqual(['CONFLICT', 'CONFLICT', 'OK']);
  });

  test('that only invites again creates nobody, and ends the earlier link', async () => {
    expect([await outcomeOf(invite({ isCreate: false })), await userOf('jli')]).toEqual(['NOT_FOUND', undefined]);
    const [first, second] = [await invite(), await invite({ isCreate: false })];
    expect([await opens(first), await opens(second)]).toEqual(['BAD_USER_INPUT', 'OK']);
  });
});

test.each([
  ['inviteUser', { home, email: 'old@corp.test' }],
  ['createResetLink', { home }],
  ['saveUser', { password: PASSWORD, email: 'old@corp.test' }],
])('%s with a uid reaches that account alone', async (useCase, input) => {
  await core.admin.inviteUser({ userId: 'jli', home });
  const { uid } = await userOf('jli');
  const act = () => outcomeOf(core.admin[useCase]({ userId: 'jli', uid, ...input }));
  expect(await act()).toBe('OK');
  await core.admin.deleteUser({ userId: 'jli' });
  expect([await act(), await userOf('jli')]).toEqual(['NOT_FOUND', undefined]);
  const link = await core.admin.inviteUser({ userId: 'jli', home, email: 'new@corp.test' });
  expect([await act(), (await userOf('jli')).email, await opens(link)]).toEqual(['CONFLICT', 'new@corp.test', 'OK']);
});

test.each([
  ['user', () => core.admin.inviteUser({ userId: 'x', home }), () => core.admin.deleteUser({ userId: 'x' })],
  ['group', () => core.admin.createGroup({ name: 'x' }), () => core.admin.deleteGroup({ group: 'x' })],
  ['service', () => core.admin.createService({ name: 'x' }), () => core.admin.deleteService({ name: 'x' })],
])('the uid of a %s tells it from a deleted namesake', async (kind, create, remove) => {
  const uid = () => core.admin.findSubjectUid({ [kind]: 'X' });
  await create();
  const first = await uid();
  await remove();
  expect([first, await uid()]).toEqual([expect.any(String), null]);
  await create();
  expect([first, null]).not.toContain(await uid());
});

describe('an import with invitations', () => {
  const file = Buffer.from('username,email\njli,jun@corp.test\nbo,BO@corp.test\nnew,new@corp.test\n');
  const run = async (more = {}) => {
    await core.admin.inviteUser({ userId: 'jli', email: 'jia@corp.test', home });
    await core.admin.inviteUser({ userId: 'bo', email: 'bo@corp.test', home });
    const { invitations, invitedAgain, notInvitedAgain } = await core.admin.importUsers({
      file,
      inviteTo: home,
      ...more,
    });
    return { links: invitations.map(({ userId }) => userId), invitedAgain, notInvitedAgain };
  };

  test('names the accounts that were there, and makes no link for a namesake with another email', async () => {
    expect(await run()).toEqual({ links: ['bo', 'new'], invitedAgain: ['bo'], notInvitedAgain: ['jli'] });
  });

  test('makes no link for someone who took a new name while it ran', async () => {
    const users = core.deps.users;
    const insert = users.insert.bind(users);
    let link;
    jest.spyOn(users, 'insert').mockImplementationOnce(async (accounts) => {
      link = await core.admin.inviteUser({ userId: 'jli', email: 'jia@corp.test', home });
      return insert(accounts);
    });
    const { invitations, notInvitedAgain } = await core.admin.importUsers({ file, inviteTo: home });
    expect({ links: invitations.map(({ userId }) => userId), notInvitedAgain, hers: await opens(link) }).toEqual({
      links: ['bo', 'new'],
      notInvitedAgain: ['jli'],
      hers: 'OK',
    });
  });

  test('can be kept to the accounts that it creates, also when it overwrites', async () => {
    expect(await run({ inviteExisting: false, overwrite: true })).toEqual({
      links: ['new'],
      invitedAgain: [],
      notInvitedAgain: ['jli', 'bo'],
    });
  });
});

test('granting again is warned of when it would make a grant last longer', async () => {
  await core.newUser('ann');
  const terms = { to: { user: 'ann' }, role: 'Master', on: SHOP };
  const { id } = await core.admin.grantRole({ ...terms, expiresAt: core.clock.time + DAY });
  expect(await core.admin.warnOfGrant(terms)).toMatchObject({ lengthens: { id }, shortens: null });
  core.clock.advance(DAY);
  expect((await core.shell.warnOfGrant(terms)).lengthens).toBeNull();
});

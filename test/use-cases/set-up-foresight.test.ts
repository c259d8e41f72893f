import { jest } from '@jest/globals';
import { numbered } from '../support/access.ts';
import { core, openCoreForTest } from './current-core.ts';

const POLICY = {
  dimensions: [{ name: 'region', values: ['eu', 'us'] }],
  permissions: ['view', 'refund', 'edit'],
  owner: { attribute: 'by', is: 'email' },
  roles: { refunder: { permissions: ['view', 'refund'], ifOwner: ['edit'] }, staff: {} },
};
const WIKI = {
  url: 'https://wiki.test',
  areas: { admin: { paths: ['/admin'] }, help: { paths: ['/help'], public: true } },
};
const FILE = {
  name: 'platform',
  groups: { ops: { members: ['ann', 'cyd'] } },
  services: { deploy: {} },
  portals: { wiki: WIKI, billing: { policy: POLICY } },
  grants: [
    { to: { group: 'ops' }, portal: 'wiki', area: 'admin' },
    { to: { user: 'ann' }, portal: 'billing', role: 'refunder', on: { region: 'eu' } },
    { to: { service: 'deploy' }, role: 'Viewer', on: { app: 'shop' } },
  ],
};

const plan = (more = {}, actor = core.shell) => actor.planSetUp({ setUp: { ...FILE, ...more } });
const failures = async (...lines) => (await plan({ expect: lines })).failedExpectations;
const brief = ({ lines }) =>
  lines.map((it) => `${it.holders} ${it.permission} ${Object.values(it.scope)}${it.ifOwner ? ' own' : ''}`);

async function openCompany(settings = {}) {
  await openCoreForTest(settings);
  await core.addPeople(['bob', 'cyd']);
  await core.shell.setUserEnabled({ userId: 'cyd', enabled: false });
  return core.newUser('ann', { email: 'ann@example.com' });
}

describe('expect', () => {
  test('is put to things that do not exist yet, by the rules of real questions', async () => {
    await openCompany();
    expect(
      await failures(
        { user: 'ANN', can: '_enter', portal: 'Wiki', area: 'admin' },
        { user: 'cyd', cannot: '_enter', portal: 'wiki', area: 'admin' },
        { user: 'bob', can: '_enter', portal: 'wiki', area: 'help' },
        { user: 'bob', cannot: '_enter', portal: 'wiki' },
        { user: 'apollo', can: '_enter', portal: 'wiki' },
        { user: 'apollo', cannot: 'refund', portal: 'billing' },
        { user: 'ann', can: 'edit', portal: 'billing', on: { region: 'eu', by: 'ann@example.com' } },
        { user: 'ann', cannot: 'edit', portal: 'billing', on: { region: 'eu', by: 'bob@example.com' } },
        { service: 'deploy', can: 'ViewConfig', on: { app: 'shop', env: 'prod' } },
      ),
    ).toEqual([]);
  });

  test('says why a line fails, and then nothing is applied', async () => {
    await openCompany();
    const lines = [
      { user: 'ann', cannot: '_enter', portal: 'wiki' },
      { user: 'cyd', can: '_enter', portal: 'wiki', area: 'admin' },
      { user: 'bob', cannot: '_enter', portal: 'wiki', area: 'help' },
      { user: 'ann', can: 'refund', portal: 'billing', on: { region: 'us' } },
    ];
    const { isApplied, failedExpectations } = await core.shell.applySetUp({ setUp: { ...FILE, expect: lines } });
    expect(failedExpectations.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^"ann" would have .*"admin".* through the group ops\.$/),
      expect.stringMatching(/^"cyd" would not have .* the account is disabled/),
      expect.stringMatching(/^"bob" would have .* The area is public\.$/),
      expect.stringMatching(/^"ann" would not have refund .* holds no role with refund/),
    ]);
    expect([isApplied, await core.deps.portalFinder.find('wiki')]).toEqual([false, null]);
  });

  test('takes no misspelt name for a "cannot" that holds', async () => {
    await openCompany();
    const found = await failures(
      { user: 'anne', cannot: '_enter', portal: 'wiki' },
      { service: 'deplyo', cannot: 'ViewConfig' },
      { user: 'bob', cannot: '_enter', portal: 'wikki' },
      { user: 'bob', cannot: '_enter', portal: 'wiki', area: 'amdin' },
      { user: 'bob', cannot: 'refnud', portal: 'billing' },
      { user: 'bob', cannot: 'refund', portal: 'billing', on: { region: 'ue' } },
    );
    expect(found.map(({ path, reason, suggestion }) => [path.join('.'), reason, suggestion])).toEqual([
      ['expect.0.user', 'noSuchUser', 'ann'],
      ['expect.1.service', 'noSuchService', 'deploy'],
      ['expect.2.portal', 'noSuchPortal', 'wiki'],
      ['expect.3.area', 'noSuchArea', 'admin'],
      ['expect.4.cannot', 'unknownPermission', 'refund'],
      ['expect.5.on.region', 'unknownValue', 'eu'],
    ]);
  });

  test('asks a directory about its people, and stores nothing of the answer', async () => {
    const olga = { source: 'corp', subjectId: 's1', userId: 'olga', groups: ['Sales'] };
    const named = (userId) => (userId === 'olga' ? olga : null);
    const corp = {
      name: 'corp',
      verifyPassword: async (userId) => named(userId),
      directory: { findByUserIds: async (userIds) => userIds.flatMap((userId) => named(userId) ?? []) },
      recheck: { intervalMs: 1000, lookUp: async ({ userId }) => named(userId) },
    };
    await openCompany({ profiles: [corp, 'auth'] });
    const grants = [{ to: { group: 'corp:sales' }, portal: 'wiki' }];
    const failing = async () =>
      (await plan({ grants, expect: [{ user: 'olga', can: '_enter', portal: 'wiki' }] })).failedExpectations;
    expect([await failing(), await core.deps.users.findByUserId('olga')]).toEqual([[], null]);
    await core.signIn('olga');
    const stored = await core.deps.users.findByUserId('olga');
    olga.groups = [];
    core.clock.advance(2000);
    expect(await failing()).toMatchObject([{ reason: 'expectedCan' }]);
    expect(await core.deps.users.findByUserId('olga')).toEqual(stored);
  });
});

describe('gains and losses', () => {
  test('name people and services, but not those who are disabled or had it anyway', async () => {
    await openCompany();
    await core.grant('bob', 'Viewer', {});
    const more = [
      { to: { group: 'everyone' }, role: 'Viewer', on: { app: 'shop' } },
      { to: { user: 'apollo' }, portal: 'billing', role: 'staff' },
    ];
    const { access } = await plan({ grants: [...FILE.grants, ...more] });
    expect(brief(access.gains)).toEqual([
      'ann _enter wiki,admin',
      'apollo staff billing',
      'ann edit billing,eu own',
      'ann refund billing,eu',
      'ann view billing,eu',
      'ann,service:deploy ViewConfig shop',
    ]);
    expect(access).toMatchObject({ gains: { people: 2, services: 1 }, losses: { lines: [] }, hasHidden: false });
  });

  test('name a new hire, whose source has yet to say that they are in its allowed group', async () => {
    await openCompany({
      profiles: [{ name: 'corp', allowedGroups: ['Staff'], verifyPassword: async () => null }, 'auth'],
    });
    const { access } = await plan({
      accounts: { nina: { source: 'corp' } },
      grants: [{ to: { user: 'nina' }, portal: 'wiki' }],
    });
    expect(brief(access.gains)).toEqual(['nina _enter wiki']);
  });

  test('tell of an area that becomes public, or stops being so', async () => {
    await openCompany();
    await core.shell.applySetUp({ setUp: FILE });
    const areas = { admin: { paths: ['/admin'], public: true }, help: { paths: ['/help'] } };
    expect((await plan({ portals: { ...FILE.portals, wiki: { ...WIKI, areas } } })).access).toMatchObject({
      openedAreas: [{ _portal: 'wiki', _area: 'admin' }],
      closedAreas: [{ _portal: 'wiki', _area: 'help' }],
    });
  });

  test('are counted in full where the names and the lines are cut short', async () => {
    await openCompany();
    await core.addPeople(numbered('user', 600));
    const grants = [
      ...numbered('app', 1005).map((app) => ({ to: { user: 'bob' }, role: 'Viewer', on: { app } })),
      { to: { group: 'everyone' }, role: 'Viewer', on: { app: 'zoo' } },
    ];
    const { gains } = (await plan({ grants })).access;
    expect([gains.people, gains.lines.length, gains.moreLines]).toEqual([602, 1000, 6]);
    expect(gains.lines.at(-1)).toMatchObject({ scope: { app: 'zoo' }, people: 602, holders: { length: 20 } });
  });

  test('leave out, and say so, where the caller may not see who holds what', async () => {
    const ann = await openCompany();
    await core.grant('ann', 'ManageUsers');
    await core.shell.savePortal({ name: 'wiki', owners: [{ user: 'ann' }] });
    await core.shell.createGroup({ name: 'readers' });
    await core.grant({ group: 'readers' }, 'Viewer', { app: 'shop' });
    const setUp = {
      name: 'team',
      groups: { readers: { members: ['bob'] } },
      grants: [{ to: { user: 'bob' }, portal: 'wiki' }],
      expect: [{ user: 'bob', cannot: 'ViewConfig', on: { app: 'pay' } }],
    };
    const seen = async () => {
      const { access, failedExpectations } = await ann.planSetUp({ setUp, adopt: true });
      return [brief(access.gains), access.hasHidden, failedExpectations.map(({ reason }) => reason)];
    };
    expect(await seen()).toEqual([['bob _enter wiki'], true, ['expectationHidden']]);
    await core.grant('bob', 'Viewer', {});
    expect(await seen()).toEqual([['bob _enter wiki'], true, ['expectationHidden']]);
  });
});

describe('what is managed', () => {
  const managerOf = (kind, id) => core.shell.findManagingSetUp({ kind, id });

  test('is found in two reads for any number of things, and says where to change it', async () => {
    await openCompany();
    await core.shell.applySetUp({ setUp: FILE, file: 'access/platform.yaml', commit: '4f9c2e1' });
    await core.grant('bob', 'Viewer', {});
    const grants = await core.grantsWhere();
    const reads = [jest.spyOn(core.deps.managedMarks, 'findByIds'), jest.spyOn(core.deps.appliedSetUps, 'findByKeys')];
    const found = await Promise.all(grants.map(({ id }) => managerOf('grant', id)));
    const platform = { name: 'platform', file: 'access/platform.yaml', commit: '4f9c2e1', appliedAt: core.clock.time };
    expect(found).toEqual([platform, platform, platform, null]);
    expect(reads.map((it) => it.mock.calls.length)).toEqual([1, 1]);
  });

  test('includes a registered app, and not a later one of its name', async () => {
    await openCompany();
    await core.shell.applySetUp({ setUp: { name: 'platform', resources: [{ scope: { app: 'shop' } }] } });
    const ofShop = () => core.shell.findManagingSetUp({ resource: 'shop' });
    expect(await ofShop()).toMatchObject({ name: 'platform' });
    await core.shell.deleteResource({ scope: { app: 'shop' } });
    core.clock.advance(1000);
    await core.shell.registerResource({ scope: { app: 'shop' }, owner: 'ann' });
    expect(await ofShop()).toBeNull();
  });

  test('does not pass to a namesake that is made by hand', async () => {
    await openCompany();
    await core.shell.applySetUp({ setUp: FILE });
    const membership = () => core.shell.findManagingSetUp({ userId: 'ann', group: 'OPS' });
    expect(await membership()).toMatchObject({ name: 'platform' });
    await core.shell.deleteGroup({ group: 'ops' });
    const { uid } = await core.shell.createGroup({ name: 'ops' });
    await core.shell.addGroupMembers({ group: 'ops', userIds: ['ann'] });
    expect([await managerOf('group', uid), await membership()]).toEqual([null, null]);
  });
});

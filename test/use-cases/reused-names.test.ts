import { jest } from '@jest/globals';
import { ALL, can, MINUTE, SHOP } from '../support/access.ts';
import { outcomeOf } from '../support/core.ts';
import { HOME } from '../support/factors.ts';
import { secretOf } from '../support/mailbox.ts';
import { core, openCoreForTest } from './current-core.ts';

const HR = { _portal: 'wiki', _area: 'hr' };
const DB = { ...SHOP, namespace: 'db' };

let ann;
let bob;
beforeEach(async () => {
  await openCoreForTest();
  [ann, bob] = [await core.newUser('ann'), await core.newUser('bob')];
  await saveWiki('/hr');
  await core.shell.registerResource({ scope: SHOP, owner: 'ann' });
});

const saveWiki = (pathOfHr?) =>
  core.shell.savePortal({
    name: 'wiki',
    url: 'https://wiki.test',
    areas: pathOfHr ? [{ name: 'HR', paths: [pathOfHr] }] : [],
    owners: [{ user: 'ann' }],
  });
const ask = (role, on, who = bob) => who.requestAccess({ role, on, minutes: 60, reason: 'Incident 7' });
const approve = ({ id }, who = ann) => who.decideRequest({ id, approve: true });

const REMAKINGS = [
  ['an area', '_entry', HR, () => saveWiki().then(() => saveWiki('/salaries'))],
  ['a portal', '_entry', HR, () => core.shell.deletePortal({ name: 'wiki' }).then(() => saveWiki('/salaries'))],
  ['a namespace', 'Viewer', DB, () => core.shell.deleteResource({ scope: DB })],
  [
    'an app',
    'Viewer',
    DB,
    () =>
      core.shell.deleteResource({ scope: SHOP }).then(() => core.shell.registerResource({ scope: SHOP, owner: 'ann' })),
  ],
] as const;

describe.each(REMAKINGS)('%s that is deleted and made again', (_, role, on, remake) => {
  test('inherits no request, and takes new ones', async () => {
    const old = await ask(role, on);
    await remake();
    const fresh = await ask(role, on);
    expect((await ann.listRequests({ of: 'toDecide', ...ALL })).items).toEqual([fresh]);
    await expect(approve(old)).rejects.toThrow('has been deleted since');
    expect(await outcomeOf(approve(fresh))).toBe('OK');
  });

  test('inherits no request that an earlier release stored', async () => {
    const { id } = await ask(role, on);
    const { lastDeletedAt, ...released } = await core.deps.requests.findById(id);
    await core.deps.requests.insert([{ ...released, id: 'old' }]);
    core.clock.advance(1);
    await remake();
    await expect(approve({ id: 'old' })).rejects.toThrow('has been deleted since');
  });

  test('inherits no token that was narrowed to it', async () => {
    const [narrowed, other] = [await core.tokenOf(ann, { on }), await core.tokenOf(ann, { on: { app: 'other' } })];
    const whole = await core.tokenOf(ann);
    await remake();
    const outcomes = {
      narrowed: await outcomeOf(can(narrowed, 'ViewConfig')),
      other: await outcomeOf(can(other, 'ViewConfig')),
      whole: await outcomeOf(can(whole, 'ViewConfig')),
    };
    expect(outcomes).toEqual({ narrowed: 'UNAUTHENTICATED', other: 'OK', whole: 'OK' });
  });
});

test('an area inherits no request that was made while its predecessor was being deleted', async () => {
  const portals = core.deps.portals;
  const update = portals.update.bind(portals);
  let request;
  jest.spyOn(portals, 'update').mockImplementationOnce(async (portal) => {
    request = await ask('_entry', HR);
    core.clock.advance(1);
    return update(portal);
  });
  await saveWiki();
  await saveWiki('/salaries');
  await expect(approve(request)).rejects.toThrow('has been deleted since');
});

test('a request outlives a change to its area, and the deletion of another part', async () => {
  const [ofArea, ofPortal, ofApp] = [
    await ask('_entry', HR),
    await ask('_entry', { _portal: 'wiki' }),
    await ask('Viewer', SHOP),
  ];
  await saveWiki('/people');
  expect(await outcomeOf(approve(ofArea))).toBe('OK');
  await saveWiki();
  await core.shell.deleteResource({ scope: DB });
  for (const request of [ofPortal, ofApp]) expect(await outcomeOf(approve(request))).toBe('OK');
});

const MAKERS = {
  service: {
    async make() {
      await core.shell.createService({ name: 'hr' });
      await core.grant({ service: 'hr' }, 'ManageUsers', {});
      return core.byToken((await core.shell.createToken({ name: 'feed', service: 'hr' })).secret);
    },
    remove: () => core.shell.deleteService({ name: 'hr' }),
  },
  user: { make: () => core.holder('hr', 'ManageUsers'), remove: () => core.shell.deleteUser({ userId: 'hr' }) },
};

describe.each(Object.entries(MAKERS))('a link that a %s made', (_, { make, remove }) => {
  const open = (link) => core.visitor().readLink({ secret: secretOf(link) });
  const LINKS = [
    ['a reset link', (maker) => maker.createResetLink({ userId: 'bob', home: HOME })],
    ['an invitation', (maker) => maker.inviteUser({ userId: 'cy', home: HOME })],
  ] as const;

  test.each(LINKS)('%s stays dead when its maker has a namesake', async (_, issue) => {
    const link = await issue(await make());
    expect(await open(link)).toMatchObject({ userId: link.userId });
    await remove();
    await make();
    await expect(open(link)).rejects.toThrow('This link has expired');
  });

  test.each(LINKS)('so does %s that an earlier release stored', async (_, issue) => {
    const link = await issue(await make());
    const account = await core.deps.users.findByUserId(link.userId);
    const links = account.links.map(({ makerKey, ...released }) => released);
    await core.deps.users.update({ ...account, links, version: account.version + 1 });
    expect(await open(link)).toMatchObject({ userId: link.userId });
    core.clock.advance(1);
    await remove();
    await make();
    await expect(open(link)).rejects.toThrow('This link has expired');
  });
});

test('a lent Master does not take over a grant that a namesake approved', async () => {
  const cy = await core.newUser('cy');
  await approve(await ask('Viewer', SHOP, cy));
  await core.shell.deleteUser({ userId: 'ann' });
  core.clock.advance(1);
  const namesake = await core.holder('ann', 'ManageUsers');
  await approve(await ask('Master', SHOP, namesake), core.admin);
  const shorter = { to: { user: 'cy' }, role: 'Viewer', on: SHOP, expiresAt: core.clock.time + MINUTE };
  await expect(namesake.grantRole(shorter)).rejects.toThrow('holds this role already');
});

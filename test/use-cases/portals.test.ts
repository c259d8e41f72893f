import { jest } from '@jest/globals';
import { OWNER_ROLE } from '../../domain/access/portal-roles.ts';
import { ALL, can, failOnce, MINUTE, numbered, openAccessCore, SHOP, withPolicyFile } from '../support/access.ts';
import { outcomeOf } from '../support/core.ts';
import { forThisTest } from '../support/for-this-test.ts';

const WIKI = { name: 'Wiki', url: 'https://wiki.test', areas: [{ name: 'Admin', paths: ['/admin'] }] };
const [MAIN, ADMIN] = ['main', 'admin'].map((_area) => ({ _portal: 'wiki', _area }));

let core;
let ann;
let olga;

async function setUp(settings?) {
  core = forThisTest(await openAccessCore(settings));
  [ann, olga] = [await core.newUser('ann'), await core.newUser('olga')];
  await core.admin.savePortal({ ...WIKI, owners: [{ user: 'olga' }] });
}
beforeEach(() => setUp());

const letIn = (to, area?, more = {}) =>
  olga.grantEntry({ portal: 'wiki', area, to: typeof to === 'string' ? { user: to } : to, ...more });
const enters = async (actor) => [await can(actor, '_enter', MAIN), await can(actor, '_enter', ADMIN)];
const namesOf = (portals) => portals.map(({ name }) => name);

describe('entry', () => {
  test('is to one area or to all, and an owner has none by being one', async () => {
    expect([await enters(ann), await enters(olga), await enters(core.admin)]).toEqual([
      [false, false],
      [false, false],
      [true, true],
    ]);
    await letIn({ group: 'everyone' }, 'main');
    await letIn('olga');
    expect([await enters(ann), await enters(olga)]).toEqual([
      [true, false],
      [true, true],
    ]);
  });

  test('expires, has a reason, is found by "who can", is audited and can be revoked', async () => {
    const grant = await letIn('ann', 'ADMIN', { expiresAt: core.clock.time + MINUTE });
    const [{ reason }] = await ann.checkAccess({
      questions: [{ permission: '_enter', on: { _portal: 'WIKI', _area: 'Admin' } }],
    });
    expect(reason).toBe('ann has entry to the area "admin" of the portal "wiki".');
    const { items } = await olga.whoCan({ permission: '_enter', on: ADMIN, ...ALL });
    expect(items.map(({ user }) => user.userId)).toEqual(['ann', 'apollo']);
    expect(await core.auditWhere({ kind: 'grant.created', target: 'ann' })).toMatchObject([
      { actor: 'olga', after: { scope: ADMIN } },
    ]);
    expect(await outcomeOf(ann.revokeGrant({ id: grant.id }))).toBe('FORBIDDEN');
    core.clock.advance(MINUTE);
    expect(await enters(ann)).toEqual([false, false]);
    await olga.revokeGrant(await letIn('ann'));
    expect(await enters(ann)).toEqual([false, false]);
  });

  test('lets nobody hand out anything, and no role of the policy hands it out', async () => {
    await letIn('ann');
    const master = await core.holder('max', 'Master', {});
    for (const actor of [ann, master]) {
      expect(await outcomeOf(actor.grantEntry({ portal: 'wiki', to: { user: 'max' } }))).toBe('FORBIDDEN');
      expect(await outcomeOf(actor.whoCan({ permission: '_enter', on: MAIN, ...ALL }))).toBe('FORBIDDEN');
    }
    expect(await enters(master)).toEqual([false, false]);
    expect(await outcomeOf(olga.grantRole({ to: { user: 'ann' }, role: 'Viewer', on: SHOP }))).toBe('FORBIDDEN');
    for (const role of ['_entry', '_owner', 'Viewer']) {
      expect(await outcomeOf(core.admin.grantRole({ to: { user: 'ann' }, role, on: { _portal: 'later' } }))).toBe(
        'BAD_USER_INPUT',
      );
    }
  });

  test("takes its portal's owner, and an owner makes no other", async () => {
    await core.admin.savePortal({ name: 'blog', url: 'https://blog.test' });
    expect(await outcomeOf(olga.grantEntry({ portal: 'blog', to: { user: 'ann' } }))).toBe('FORBIDDEN');
    expect(await outcomeOf(olga.savePortal({ ...WIKI, owners: [{ user: 'ann' }] }))).toBe('FORBIDDEN');
    await core.admin.savePortal({ ...WIKI, owners: [{ user: 'ann' }] });
    expect(await outcomeOf(letIn('olga'))).toBe('FORBIDDEN');
  });

  test('is not gained by managing a group that has it, or by setting the password of someone who has it', async () => {
    const manager = await core.holder('hr', 'ManageUsers');
    await core.admin.createGroup({ name: 'ops', manager: 'olga' });
    await Promise.all([letIn({ group: 'ops' }), letIn('ann')]);
    expect(await outcomeOf(manager.addGroupMembers({ group: 'ops', userIds: ['hr'] }))).toBe('FORBIDDEN');
    expect(await outcomeOf(manager.saveUser({ userId: 'ann', password: 'a password of my choosing' }))).toBe(
      'FORBIDDEN',
    );
    expect(await outcomeOf(olga.addGroupMembers({ group: 'ops', userIds: ['hr'] }))).toBe('OK');
  });

  test('for everyone does not stop a service from resetting passwords', async () => {
    await core.admin.createService({ name: 'hr' });
    await Promise.all([core.grant({ service: 'hr' }, 'ManageUsers'), letIn({ group: 'everyone' })]);
    const service = await core.tokenOf(core.admin, { service: 'hr' });
    expect(await outcomeOf(service.saveUser({ userId: 'ann', password: 'a password of my choosing' }))).toBe('OK');
  });

  test("changes no answer about the policy's own names", async () => {
    await core.admin.registerResource({ scope: SHOP });
    const answers = async () => [
      await ann.listResources({ keyword: '', ...ALL }),
      await olga.describeSetup(),
      await core.admin.listGrants({ within: SHOP, inherited: true, ...ALL }),
      await core.admin.listEntitlements(ALL),
      await can(ann, 'ViewConfig', {}),
    ];
    await core.admin.savePortal({ ...WIKI, owners: [] });
    const before = await answers();
    await core.admin.savePortal({ ...WIKI, owners: [{ user: 'olga' }, { user: 'ann' }] });
    await letIn('ann');
    expect(await answers()).toEqual(before);
  });

  test.each([
    ['ViewConfig', MAIN],
    ['_enter', SHOP],
    ['_enter', {}],
    ['_enter', { ...MAIN, ...SHOP }],
    ['_enter', { _area: 'main' }],
  ])('%s on %j is no question', async (permission, on) => {
    expect(await outcomeOf(can(core.admin, permission, on))).toBe('BAD_USER_INPUT');
  });

  test('works under a policy that has words like these for itself', async () => {
    const roles = { entry: { permissions: ['enter'], grantedWith: 'enter' } };
    const policy = { dimensions: [{ name: 'portal' }, { name: 'area' }], permissions: ['enter'], roles };
    await withPolicyFile(policy, (path) => setUp({ policy: path }));
    await core.grant('olga', 'entry', {});
    await letIn('ann');
    expect([await enters(ann), await enters(olga)]).toEqual([
      [true, true],
      [false, false],
    ]);
    expect(await can(ann, 'enter', { portal: 'wiki', area: 'main' })).toBe(false);
  });

  test('a token can be narrowed to one area, and one that is narrowed to an app opens none', async () => {
    await Promise.all([letIn('ann'), core.grant('ann', 'Viewer', {})]);
    const [toArea, toApp] = [await core.tokenOf(ann, { on: ADMIN }), await core.tokenOf(ann, { on: SHOP })];
    expect([await enters(toArea), await enters(toApp)]).toEqual([
      [false, true],
      [false, false],
    ]);
    expect((await toArea.listEntitlements(ALL)).items).toMatchObject([{ permissions: ['_enter'], scope: ADMIN }]);
    expect((await toApp.listEntitlements(ALL)).items).toMatchObject([{ permissions: ['ViewConfig'], scope: SHOP }]);
    expect([namesOf(await toArea.listMyPortals()), await toApp.listMyPortals()]).toEqual([['Wiki'], []]);
  });

  test('names what does not exist', async () => {
    await expect(letIn('ann', 'nowhere')).rejects.toThrow('has no area "nowhere". It has: main, Admin.');
    expect(await outcomeOf(core.admin.grantEntry({ portal: 'none', to: { user: 'ann' } }))).toBe('NOT_FOUND');
  });
});

describe('saving', () => {
  test('keeps what is left out, and writes nothing when nothing changes', async () => {
    await core.admin.savePortal({ name: 'wiki', url: 'https://new.test/', title: '维基' });
    const saved = await core.admin.savePortal({ name: 'WIKI', url: 'https://new.test' });
    expect(saved).toMatchObject({
      name: 'Wiki',
      title: '维基',
      url: 'https://new.test',
      areas: [{ name: 'main' }, { name: 'Admin' }],
    });
    expect(namesOf(await ann.listPortalOwners({ portal: 'wiki' }))).toEqual(['olga']);
    expect(await core.auditWhere({ target: 'wiki' })).toMatchObject([
      {
        kind: 'portal.updated',
        before: { url: 'https://wiki.test' },
        after: { url: 'https://new.test', areas: ['main', 'Admin /admin'] },
      },
      { kind: 'portal.created', targetType: 'portal' },
    ]);
  });

  test.each([
    ['CONFLICT', 'url', { name: 'other', url: 'http://WIKI.test' }],
    ['CONFLICT', 'name', { ...WIKI, isCreate: true }],
    ['BAD_USER_INPUT', 'name', { name: 'a b', url: 'https://b.test' }],
    ['BAD_USER_INPUT', 'areas', { ...WIKI, areas: [{ name: 'a', paths: [] }] }],
    ['BAD_USER_INPUT', 'areas', { ...WIKI, areas: ['a', 'A'].map((name, i) => ({ name, paths: [`/${i}`] })) }],
    ['BAD_USER_INPUT', 'areas', { ...WIKI, areas: numbered('a', 50).map((name) => ({ name, paths: [`/${name}`] })) }],
    ['BAD_USER_INPUT', 'areas', { ...WIKI, areas: [{ name: 'a', paths: numbered('/', 201) }] }],
    ['NOT_FOUND', 'userId', { ...WIKI, areas: [], owners: [{ user: 'nobody' }] }],
  ])('is refused with %s for the %s, and nothing is lost', async (code, field, input) => {
    await letIn('ann', 'admin');
    const { version } = await olga.findPortal({ name: 'wiki' });
    await expect(core.admin.savePortal(input)).rejects.toMatchObject({ code, field });
    expect([await enters(ann), (await olga.findPortal({ name: 'wiki' })).version]).toEqual([[false, true], version]);
  });

  test.each([
    ['an offboarding', () => core.admin.offboardUser({ userId: 'olga', successor: 'ann' }), ['ann', 'olga']],
    ['revokeGrant', async () => core.admin.revokeGrant((await core.grantsWhere({ role: OWNER_ROLE }))[0]), []],
    ['a deletion', () => core.admin.deleteUser({ userId: 'olga' }).then(() => core.newUser('olga')), []],
  ])('does not undo what %s has done to the owners since its version was read', async (_, change, owners) => {
    const { version } = await olga.findPortal({ name: 'wiki' });
    await change();
    const stale = core.admin.savePortal({ ...WIKI, owners: [{ user: 'olga' }], version });
    await expect(stale).rejects.toMatchObject({ code: 'CONFLICT', field: 'version' });
    expect(namesOf(await core.deps.portalOwners.of('wiki')).sort()).toEqual(owners);
  });

  test('a move gives no path a new meaning', async () => {
    const areas = [
      { name: 'docs', paths: ['/docs'], isPublic: true },
      { name: 'drafts', paths: ['/docs/drafts'] },
    ];
    await core.admin.savePortal({ ...WIKI, areas });
    for (const given of [undefined, areas]) {
      expect(
        (await core.admin.savePortal({ name: 'wiki', url: 'https://corp.test/docs', areas: given })).areas.slice(1),
      ).toMatchObject(areas);
    }
    await expect(core.admin.savePortal({ name: 'new', url: 'https://new.test/docs', areas })).rejects.toThrow(
      "is the portal's own",
    );
  });

  test('of several portals that claim one address at once, one gets it', async () => {
    const outcomes = numbered('p', 5).map((name) =>
      outcomeOf(core.admin.savePortal({ name, url: 'https://same.test' })),
    );
    expect((await Promise.all(outcomes)).sort()).toEqual([...Array(4).fill('CONFLICT'), 'OK']);
  });
});

describe('a name that is used again inherits nothing', () => {
  test("a portal's", async () => {
    await letIn('ann');
    expect([await core.admin.deletePortal({ name: 'wiki' }), await core.admin.deletePortal({ name: 'wiki' })]).toEqual([
      true,
      false,
    ]);
    await core.admin.savePortal(WIKI);
    expect([await enters(ann), await ann.listPortalOwners({ portal: 'wiki' })]).toEqual([[false, false], []]);
  });

  test("an area's, even if its removal was interrupted", async () => {
    await letIn('ann', 'admin');
    failOnce(core.deps.grants, 'remove');
    expect(await outcomeOf(core.admin.savePortal({ ...WIKI, areas: [] }))).toBe('UNAVAILABLE');
    await core.admin.savePortal(WIKI);
    expect(await enters(ann)).toEqual([false, false]);
  });

  test('even from a grant that was under way', async () => {
    const grants = core.deps.grants;
    const insert = grants.insert.bind(grants);
    jest.spyOn(grants, 'insert').mockImplementationOnce(async (records) => {
      await core.admin.deletePortal({ name: 'wiki' });
      await core.admin.savePortal(WIKI);
      return insert(records);
    });
    expect([await outcomeOf(letIn('ann')), await enters(ann)]).toEqual(['CONFLICT', [false, false]]);
  });
});

test('the lists show each person their own', async () => {
  const open = (paths, name) => ({
    name,
    url: `https://${name}.test`,
    areas: [{ name: paths.length ? 'status' : 'main', paths, isPublic: true }],
  });
  await Promise.all([open([], 'news'), open(['/health'], 'shop')].map((portal) => core.admin.savePortal(portal)));
  await letIn('ann', 'admin');
  expect(await ann.listMyPortals()).toMatchObject([
    { entrance: 'https://news.test' },
    { entrance: 'https://wiki.test/admin' },
  ]);
  expect([namesOf(await olga.listMyPortals()), namesOf(await core.admin.listMyPortals())]).toEqual([
    ['news'],
    ['news', 'shop', 'Wiki'],
  ]);
  const managed = async (actor, keyword = '') => namesOf((await actor.searchPortals({ keyword, ...ALL })).items);
  expect([await managed(ann), await managed(olga), await managed(core.admin, 'SHOP.test')]).toEqual([
    [],
    ['Wiki'],
    ['shop'],
  ]);
});

test('an address is tried as a given person', async () => {
  await letIn('ann', 'main');
  const tried = async (url, userId = 'ann') => {
    const { allowed, areas, reason } = await olga.tryAddress({ url, userId });
    return [allowed, namesOf(areas.map(({ area }) => area)), reason];
  };
  expect(await tried('https://wiki.test/?x=/admin')).toEqual([
    true,
    ['main'],
    expect.stringContaining('ann has entry'),
  ]);
  expect(await tried('https://wiki.test/ADMIN')).toEqual([
    false,
    ['main', 'Admin'],
    expect.stringContaining('no entry to the area "admin"'),
  ]);
  expect(await tried('https://wiki.test/', 'nobody')).toEqual([
    false,
    ['main'],
    expect.stringContaining('may not enter'),
  ]);
  expect(await tried('https://other.test/')).toEqual([
    false,
    [],
    expect.stringContaining('No portal has the address "other.test"'),
  ]);
});

import { can, DAY, failOnce, MINUTE, numbered, openAccessCore, SHOP } from '../support/access.ts';
import { outcomeOf } from '../support/core.ts';

let core;
beforeEach(async () => {
  core = await openAccessCore();
});
afterEach(() => core.close());

const ownerRoles = (name) => [
  { subject: { name }, role: 'Master', scope: SHOP },
  { subject: { name }, role: 'ModifyNamespace', scope: { app: 'shop', namespace: 'application' } },
  { subject: { name }, role: 'ReleaseNamespace', scope: { app: 'shop', namespace: 'application' } },
];
const shopGrants = () => core.grantsWhere({ within: SHOP });
const register = (actor, input = {}) => outcomeOf(actor.registerResource({ scope: SHOP, ...input }));
const creator = (userId) => core.holder(userId, 'CreateApplication');

describe('registerResource', () => {
  test('takes CreateApplication, and gives the owner roles', async () => {
    expect(await register(await core.holder('bob', 'Master'))).toBe('FORBIDDEN');
    const ann = await creator('ann');
    expect(await ann.registerResource({ scope: SHOP })).toEqual({ name: 'shop', scope: SHOP });
    expect(await shopGrants()).toMatchObject(ownerRoles('ann'));
    expect(await can(ann, 'ModifyNamespace', { app: 'shop', namespace: 'db' })).toBe(false);
  });

  test('for another owner gives the caller nothing, and an unknown owner claims nothing', async () => {
    const ann = await creator('ann');
    expect(await register(ann, { owner: 'bob' })).toBe('NOT_FOUND');
    await core.newUser('bob');
    expect(await register(ann, { owner: 'BOB' })).toBe('OK');
    expect(await shopGrants()).toMatchObject(ownerRoles('bob'));
  });

  test.each([{}, { env: 'PRO' }, { app: 'shop', env: 'PRO' }])('refuses the scope %j', async (scope) => {
    expect(await register(core.admin, { scope })).toBe('BAD_USER_INPUT');
  });

  test('a registered name stays taken when its grants are gone', async () => {
    const ann = await creator('ann');
    await register(ann);
    for (const grant of await shopGrants()) await core.admin.revokeGrant(grant);
    core.clock.advance(DAY);
    expect([await register(ann), await register(core.admin)]).toEqual(['CONFLICT', 'CONFLICT']);
  });

  test('a name with grants is free only to a super admin', async () => {
    await core.holder('bob', 'Viewer', { app: 'shop', env: 'PRO' });
    expect(await register(await creator('ann'))).toBe('CONFLICT');
    expect(await register(core.admin, { owner: 'ann' })).toBe('OK');
    expect(await shopGrants()).toMatchObject([{ role: 'Viewer' }, ...ownerRoles('ann')]);
  });

  test('of several at once, one wins and the others get nothing', async () => {
    const names = numbered('user', 5);
    const users = await Promise.all(names.map(creator));
    const outcomes = await Promise.all([...users, ...users].map((user) => register(user)));
    expect(outcomes.toSorted()).toEqual([...Array(9).fill('CONFLICT'), 'OK']);
    expect(await shopGrants()).toMatchObject(ownerRoles(names[outcomes.indexOf('OK') % 5]));
    expect(await core.auditWhere({ kind: 'resource.registered' })).toHaveLength(1);
  });

  test.each([0, 1, 2])('interrupted after %i grants, it can be finished for that owner alone', async (after) => {
    const [ann, bob] = [await creator('ann'), await creator('bob')];
    failOnce(core.deps.grants, 'insert', { after });
    expect(await register(ann)).toBe('UNAVAILABLE');
    await expect(ann.registerResource({ scope: SHOP })).rejects.toThrow('try again in 10 seconds');
    core.clock.advance(MINUTE);
    expect([await register(bob), await register(ann), await register(ann)]).toEqual(['CONFLICT', 'OK', 'CONFLICT']);
    expect(await shopGrants()).toMatchObject(ownerRoles('ann'));
  });

  test('an interrupted one does not take back an app that others hold by now', async () => {
    const ann = await creator('ann');
    failOnce(core.deps.grants, 'insert');
    await register(ann);
    await core.holder('bob', 'Master', SHOP);
    core.clock.advance(DAY);
    expect(await register(ann)).toBe('CONFLICT');
    expect(await can(ann, 'AssignRole', SHOP)).toBe(false);
    expect(await register(core.admin, { owner: 'ann' })).toBe('OK');
  });
});

describe('deleteResource', () => {
  let ann;
  beforeEach(async () => {
    ann = await creator('ann');
    await register(ann);
  });

  test('takes a super admin and the name of an app', async () => {
    expect(await outcomeOf(ann.deleteResource({ scope: SHOP }))).toBe('FORBIDDEN');
    expect(await outcomeOf(core.admin.deleteResource({ scope: {} }))).toBe('BAD_USER_INPUT');
    expect(await outcomeOf(core.admin.deleteResource({ scope: { env: 'PRO' } }))).toBe('BAD_USER_INPUT');
    expect(await core.admin.deleteResource({ scope: { app: 'sho' } })).toBe(false);
    expect(await shopGrants()).toHaveLength(3);
  });

  test('frees the name, which then inherits nothing, and spares other apps', async () => {
    await core.grant('ann', 'Viewer', { app: 'shop2' });
    for (const namespace of numbered('ns', 501)) await core.grant('ann', 'Viewer', { app: 'shop', namespace });
    expect(await core.admin.deleteResource({ scope: SHOP })).toBe(true);
    expect(await register(await creator('bob'))).toBe('OK');
    expect(await shopGrants()).toMatchObject(ownerRoles('bob'));
    expect(await can(ann, 'ViewConfig', { app: 'shop2' })).toBe(true);
  });

  test('for a part of an app, ends the grants within that part and keeps the name', async () => {
    await core.admin.deleteResource({ scope: { app: 'shop', namespace: 'application' } });
    expect(await shopGrants()).toMatchObject([{ role: 'Master' }]);
    expect(await register(core.admin)).toBe('CONFLICT');
  });

  test.each(['grants', 'resources'])('interrupted at the %s, it keeps the name and can be run again', async (port) => {
    failOnce(core.deps[port], 'remove');
    expect(await outcomeOf(core.admin.deleteResource({ scope: SHOP }))).toBe('UNAVAILABLE');
    expect(await register(core.admin)).toBe('CONFLICT');
    expect(await core.admin.deleteResource({ scope: SHOP })).toBe(true);
    expect(await register(ann)).toBe('OK');
  });
});

import { aGrant, times } from '../contracts/records.ts';
import { ALL, openAccessCore, SHOP } from '../support/access.ts';
import { outcomeOf } from '../support/core.ts';

let core;
let ann;
let wide;
beforeEach(async () => {
  core = await openAccessCore();
  ann = await core.holder('ann', 'Master', SHOP);
  await core.holder('bob', 'ManageUsers');
  await core.grant('bob', 'Viewer', { app: 'blog', env: 'PRO' });
  wide = [
    await core.grant({ group: 'everyone' }, 'ReleaseNamespace', { env: 'PRO' }),
    await core.grant('bob', 'Viewer', {}),
    await core.grant('bob', 'Viewer', { cluster: 'east' }),
  ];
  await core.grant('bob', 'CheckAccess');
});
afterEach(() => core.close());

const inherited = (actor, filter = {}) => actor.listGrants({ within: SHOP, inherited: true, ...ALL, ...filter });

test("an owner sees the grants that name no app, and no system role or other app's grant", async () => {
  expect(await inherited(ann)).toEqual({ items: wide, hasMore: false });
  expect((await inherited(ann, { subject: { user: 'bob' } })).items).toEqual(wide.slice(1));
  expect(await inherited(ann, { role: 'ManageUsers' })).toEqual({ items: [], hasMore: false });
  expect(await outcomeOf(ann.revokeGrant(wide[0]))).toBe('FORBIDDEN');
});

test('it takes the right to review the scope, which must name an app', async () => {
  for (const within of [{ app: 'blog' }, { env: 'PRO' }, {}]) {
    expect(await outcomeOf(inherited(ann, { within }))).toBe('FORBIDDEN');
    expect(await outcomeOf(inherited(ann, { within, subject: { user: 'bob' } }))).toBe('FORBIDDEN');
  }
  expect(await outcomeOf(inherited(await core.holder('cy', 'Viewer', SHOP)))).toBe('FORBIDDEN');
  await expect(inherited(core.admin, { within: {} })).rejects.toThrow('The scope must name the app.');
});

test('the Master of one environment sees only what applies there', async () => {
  const within = { app: 'shop', env: 'DEV' };
  const cy = await core.holder('cy', 'Master', within);
  expect((await inherited(cy, { within })).items).toEqual(wide.slice(1));
  expect(await outcomeOf(inherited(cy))).toBe('FORBIDDEN');
});

test('pages count only what is shown, however much is left out before it', async () => {
  const hidden = [
    ...times(1100, () => ({ role: 'CreateApplication', scope: {} })),
    { role: 'Retired', scope: {} },
    { role: 'Viewer', scope: { retired: 'x' } },
  ];
  await core.deps.grants.insert(hidden.map((grant, i) => aGrant({ ...grant, id: `!${i}` })));
  expect(await inherited(ann, { limit: 2 })).toEqual({ items: wide.slice(0, 2), hasMore: true });
  expect(await inherited(ann, { offset: 2, limit: 1 })).toEqual({ items: wide.slice(2), hasMore: false });
});

// With many grants the answers stay right, and the work stays in proportion to the page.
import { jest } from '@jest/globals';
import fc from 'fast-check';
import { builtInPolicy } from '../../adapters/policy/built-in.ts';
import { GrantIndex } from '../../domain/access/grant-index.ts';
import { covers } from '../../domain/access/scope.ts';
import { ALL, numbered, openAccessCore } from '../support/access.ts';
import { forThisTest } from '../support/for-this-test.ts';
import { seedHeavyData } from '../support/heavy-data.js';

test('the index finds the same grant as a look at every one', () => {
  const policy = builtInPolicy();
  const value = fc.constantFrom('a', 'b', 'c');
  const scope = fc.record({ app: value, env: value, cluster: value, namespace: value }, { requiredKeys: [] });
  const grant = fc.record({ scope, role: fc.constantFrom('Viewer', 'Master', 'ReleaseNamespace', 'Gone') });
  const question = fc.record({ on: scope, permission: fc.constantFrom('ViewConfig', 'AssignRole', 'ManageUsers') });
  const property = fc.property(
    fc.array(grant, { maxLength: 600, size: 'max' }),
    fc.array(question, { minLength: 20 }),
    (drawn, questions) => {
      const grants = drawn.map((it, id) => ({ ...it, id }));
      const index = new GrantIndex(policy, grants as any, (a, b) => a.id > b.id);
      for (const { on, permission } of questions) {
        const expected = grants.findLast((it) => covers(it.scope, on) && policy.roleIncludes(it.role, permission));
        expect(index.best({ on, permission })).toBe(expected ?? null);
      }
    },
  );
  fc.assert(property, { seed: 11, numRuns: 60 });
});

test.each([
  ['listEntitlements', { scope: { app: 'big', namespace: 'n0' } }],
  ['listResources', { name: 'big' }],
])('a page of one from %s decides a few of 500 grants', async (useCase, first) => {
  const core = forThisTest(await openAccessCore());
  await seedHeavyData(core.deps.store, 1);
  const decide = jest.spyOn(core.deps.validator, 'decide');
  const { items } = await core.shell[useCase]({ userId: 'holder', keyword: '', offset: 0, limit: 1 });
  expect(items).toMatchObject([first]);
  expect(decide.mock.calls.flatMap(([, questions]) => questions).length).toBeLessThan(10);
});

test("a narrowed token's pages hold only what it may do, however many grants come before", async () => {
  const core = forThisTest(await openAccessCore());
  const ann = await core.newUser('ann');
  for (const app of numbered('app', 60)) await core.grant('ann', 'Viewer', { app });
  for (const app of ['app59', 'app8', 'app9']) await core.grant('ann', 'Master', { app });
  const token = await core.tokenOf(ann, { permissions: ['AssignRole'] });
  const page = { keyword: '', offset: 1, limit: 1 };
  expect(await token.listResources(page)).toMatchObject({ items: [{ name: 'app8' }], hasMore: true });
  expect(await token.listEntitlements(page)).toMatchObject({ items: [{ scope: { app: 'app8' } }], hasMore: true });
});

test('the pages of "who can" are the same whether the store lists the first holders or all of them', async () => {
  const core = forThisTest(await openAccessCore());
  const people = numbered('Person', 300);
  await core.addPeople([...people, 'zoe']);
  await core.shell.createGroup({ name: 'ops' });
  await core.shell.addGroupMembers({ group: 'ops', userIds: ['zoe', 'person7'] });
  await core.grant({ group: 'ops' }, 'Viewer');
  for (const name of numbered('service', 70)) {
    await core.shell.createService({ name });
    await core.grant({ service: name }, 'Viewer');
  }
  for (const userId of people) for (const role of ['Viewer', 'Master']) await core.grant(userId, role, { app: 'shop' });
  for (const userId of people.slice(100, 200)) await core.shell.setUserEnabled({ userId, enabled: false });
  const pages = [ALL, ...[0, 1, 9, 100, 199, 200, 201, 202].map((offset) => ({ offset, limit: 2 }))];
  const ask = () =>
    Promise.all(pages.map((page) => core.shell.whoCan({ permission: 'ViewConfig', on: { app: 'shop' }, ...page })));

  const fromFirstHolders = await ask();
  delete core.deps.grants.listCovering;

  expect(fromFirstHolders).toEqual(await ask());
  expect([fromFirstHolders[0].items.length, fromFirstHolders[1].services.length]).toEqual([202, 70]);
});

test("a directory's answer is held to the limits of an account", async () => {
  const items = [{ userId: 'a'.repeat(129) }, { userId: 'lee', name: 'n'.repeat(5000) }];
  const directory = { searchUsers: async () => ({ items, hasMore: false }), findByUserIds: async () => items };
  const core = forThisTest(await openAccessCore({ profiles: [{ name: 'corp', directory }] }));
  const found = await core.shell.searchUsers({ keyword: '', includeDisabled: true, ...ALL });
  expect(found.items).toMatchObject([{ userId: 'lee', name: 'n'.repeat(512) }]);
});

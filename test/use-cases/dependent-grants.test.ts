import { jest } from '@jest/globals';
import { openMemoryStore } from '../../adapters/stores/memory/memory-store.ts';
import { MINUTE, SHOP } from '../support/access.ts';
import { core, openCoreForTest } from './current-core.ts';

const PRO = { app: 'shop', env: 'PRO' };

let ann;
let bob;
let start;
async function open(overrides = {}) {
  await openCoreForTest({ overrides });
  [ann, bob, start] = [await core.newUser('ann'), await core.newUser('bob'), core.clock.time];
  await core.shell.registerResource({ scope: SHOP, owner: 'ann' });
}

const after = (minutes) => start + minutes * MINUTE;
const held = async (user, role) => (await core.grantsWhere({ subject: { user }, role }))[0];
const give = (who, user, role, minutes, on = SHOP) =>
  who.grantRole({ to: { user }, role, on, expiresAt: minutes && after(minutes) });
async function lend(who, role, minutes, on = SHOP) {
  const { id } = await who.requestAccess({ role, on, minutes, reason: 'Incident 7' });
  await core.admin.decideRequest({ id, approve: true });
}
const minutesLeft = async (user) =>
  Object.fromEntries(
    (await core.grantsWhere({ subject: { user } })).map(({ role, expiresAt }) => [
      role,
      expiresAt && (expiresAt - start) / MINUTE,
    ]),
  );

test('a grant names the lent one that it ends with, until it is given outright', async () => {
  await open();
  await lend(bob, 'Master', 60);
  const { id, basisId } = await held('bob', 'Master');
  expect(basisId).toBe(id);
  expect(await give(bob, 'bob', 'Master', 60, PRO)).toMatchObject({ basisId: id });
  expect(await give(bob, 'bob', 'Viewer', 60, PRO)).toMatchObject({ basisId: id });
  expect(await give(ann, 'bob', 'Viewer', 30, PRO)).toMatchObject({ basisId: id });
  expect(await give(ann, 'bob', 'Viewer', undefined, PRO)).toMatchObject({ basisId: null });
});

test.each([
  ['revoking', (master) => ann.revokeGrant(master), 'grant.revoked'],
  ['shortening', () => give(ann, 'bob', 'Master', 10), 'grant.updated'],
])('%s a lent role takes as many queries, however much else is lent or rests on it', async (_, end, kind) => {
  async function queriesWith(count) {
    await open();
    await core.grant('bob', 'ManageUsers', {});
    await lend(bob, 'Master', 60);
    for (let i = 0; i < count; i++) {
      const user = await core.newUser(`user${i}`);
      await give(bob, `user${i}`, 'Viewer', 60);
      await give(bob, `user${i}`, 'ModifyNamespace', 60);
      await give(bob, 'bob', 'Master', 60, { app: 'shop', env: `E${i}` });
      await lend(user, 'Viewer', 20 + i);
      await lend(user, 'Master', 60);
    }
    const master = await held('bob', 'Master');
    const spies = ['grants', 'requests', 'users', 'history', 'facts', 'audit'].flatMap((name) =>
      Object.keys(core.deps[name]).map((method) => [`${name}.${method}`, jest.spyOn(core.deps[name], method)] as const),
    );
    await end(master);
    const queries = Object.fromEntries(spies.map(([name, spy]) => [name, spy.mock.calls.length]));
    expect(await minutesLeft('user1')).toEqual({
      Master: 60,
      Viewer: 21,
      ...(kind === 'grant.updated' && { ModifyNamespace: 10 }),
    });
    const entries = await core.deps.audit.search({ actor: 'ann', kind }, { offset: 0, limit: 500 });
    expect(entries.items).toHaveLength(1 + count * (kind === 'grant.updated' ? 3 : 2));
    return queries;
  }
  const few = await queriesWith(2);
  expect(few['grants.list']).toBeGreaterThan(0);
  expect(await queriesWith(12)).toEqual(few);
});

const unlinked = ({ basisId: _, ...rest }) => rest;
const ignoresFilter = (grants) => ({ list: ({ basisIds: _, ...filter }, ...rest) => grants.list(filter, ...rest) });
const dropsLink = (grants) => ({ insert: (all) => grants.insert(all.map(unlinked)) });
const amendsWithoutLink = (grants) => ({ amend: (it, next) => grants.amend(it, unlinked(next)), amendAll: undefined });
const keepsOldLink = (grants) => ({
  amend: async (it, next) => grants.amend(it, { ...next, basisId: (await grants.findById(it.id))?.basisId }),
  amendAll: undefined,
});

describe.each([
  ['is built in', []],
  ['ignores the filter', [ignoresFilter]],
  ['holds no links, as after 0.2.0', [dropsLink, amendsWithoutLink]],
  ['loses the link when it amends', [amendsWithoutLink]],
  ['ignores the filter and holds no links', [ignoresFilter, dropsLink, amendsWithoutLink]],
  ['ignores the filter and keeps the first link', [ignoresFilter, keepsOldLink]],
])('with a store that %s', (_, flaws) => {
  beforeEach(async () => {
    const { grants } = openMemoryStore();
    await open({ GrantRepository: Object.assign({}, grants, ...flaws.map((flaw) => flaw(grants))) });
    await lend(bob, 'Master', 60);
  });

  test('what rests on a lent role ends with it, also after an extension, and nothing else does', async () => {
    const cy = await core.newUser('cy');
    await lend(cy, 'Master', 60);
    await give(cy, 'cy', 'Viewer', 60);
    for (const role of ['Viewer', 'ModifyNamespace', 'ReleaseNamespace']) await give(bob, 'bob', role, 60);
    await give(ann, 'bob', 'ModifyNamespace', undefined);
    await lend(bob, 'ReleaseNamespace', 90);
    await lend(bob, 'Master', 120);
    const master = await give(ann, 'bob', 'Master', 10);
    expect(await minutesLeft('bob')).toEqual({ Master: 10, Viewer: 10, ModifyNamespace: null, ReleaseNamespace: 90 });
    await ann.revokeGrant(master);
    expect(await minutesLeft('bob')).toEqual({ ModifyNamespace: null, ReleaseNamespace: 90 });
    expect(await minutesLeft('cy')).toEqual({ Master: 60, Viewer: 60 });
  });

  test('a grant that comes to rest on another lent role ends with that one', async () => {
    const first = await held('bob', 'Master');
    await give(bob, 'bob', 'Viewer', 60);
    await lend(bob, 'Master', 120, {});
    await give(bob, 'bob', 'Viewer', 120);
    await ann.revokeGrant(first);
    expect(await minutesLeft('bob')).toEqual({ Master: 120, Viewer: 120 });
    await core.admin.revokeGrant(await held('bob', 'Master'));
    expect(await minutesLeft('bob')).toEqual({});
  });
});

test('a lent role from 0.2.0 takes along what was given before the upgrade, after it, and after an extension', async () => {
  await open();
  await lend(bob, 'Master', 60);
  await give(bob, 'bob', 'Viewer', 60);
  const old = (await core.deps.grants.list({}, { offset: 0, limit: 10 }, start)).items;
  await core.deps.grants.remove(old.map(({ id }) => id));
  await core.deps.grants.insert(old.map(unlinked));
  await give(bob, 'bob', 'ModifyNamespace', 60);
  await lend(bob, 'Master', 120);
  await give(bob, 'bob', 'ReleaseNamespace', 120);
  const master = await give(ann, 'bob', 'Master', 10);
  expect(await minutesLeft('bob')).toEqual({ Master: 10, Viewer: 10, ModifyNamespace: 10, ReleaseNamespace: 10 });
  await ann.revokeGrant(master);
  expect(await minutesLeft('bob')).toEqual({});
});

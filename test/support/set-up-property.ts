// Any two set-up files, held against what the store then has and what real questions answer.
import fc from 'fast-check';
import { MINUTE, openAccessCore } from './access.ts';
import {
  APP_SCOPES,
  AREAS,
  INTRANET,
  NEW_HIRE,
  PEOPLE,
  PERMISSIONS,
  PORTALS,
  REGIONS,
  SERVICES,
  SET_UP_FILE,
} from './set-up-files.ts';

const HOLDERS = [...PEOPLE, NEW_HIRE, ...SERVICES.map((name) => `service:${name}`)];
const OLGA = { source: 'corp', subjectId: 's1', userId: 'olga', groups: ['Sales'] };
const CORP = { name: 'corp', verifyPassword: async (username) => (username === 'olga' ? OLGA : null) };

/** With some things that were made by hand. `cyd` is disabled, and `apollo` is a super admin. */
async function openCompany(store) {
  const core = await openAccessCore({ store, profiles: [CORP, 'auth'] });
  const { shell } = core;
  await core.addPeople(['ann', 'bob', 'cyd']);
  await core.signIn('olga');
  await shell.createGroup({ name: 'staff' });
  await shell.addGroupMembers({ group: 'staff', userIds: ['ann', 'cyd'] });
  await shell.setUserEnabled({ userId: 'cyd', enabled: false });
  await shell.savePortal({ name: INTRANET, areas: [{ name: 'admin', paths: [] }] });
  await shell.grantEntry({ portal: INTRANET, area: 'main', to: { group: 'everyone' } });
  await core.grant('bob', 'Viewer', { env: 'PRO', cluster: 'east' });
  await core.grant({ group: 'staff' }, 'ModifyNamespace', {});
  return core;
}

async function allOf(repository) {
  const records = [];
  for await (const batch of repository.scan()) records.push(...batch);
  return records;
}

const sorted = (items) => items.map((item) => JSON.stringify(item)).sort();

/** All that a file can hold, and who manages it, without ids and times. */
async function stateOf({ deps, shell }, { portals }) {
  const managed = async (kind, id) => (await shell.findManagingSetUp({ kind, id }))?.name ?? null;
  const list = async (repository, describe) => sorted(await Promise.all((await allOf(repository)).map(describe)));
  const settled = (value) =>
    Object.entries(value)
      .filter(([, it]) => it !== undefined && it !== false)
      .sort(([a], [b]) => a.localeCompare(b));
  return {
    users: await list(deps.users, async ({ uid, userId, name, source, enabled, groups }) => [
      [userId, name, source, enabled, groups.map((it) => it.name).sort()],
      await managed('account', uid),
    ]),
    groups: await list(deps.groups, async ({ uid, name, manager }) => [
      name,
      manager?.name,
      await managed('group', uid),
    ]),
    services: await list(deps.services, async ({ uid, name, description }) => [
      name,
      description,
      await managed('service', uid),
    ]),
    resources: await list(deps.resources, ({ value }) => value),
    portals: await list(
      deps.portals,
      async ({ uid, version, createdAt, policyId, areas, client: { secrets, ...client }, ...rest }) => [
        [settled({ groupFilter: ['*'], ...rest }), areas.map(settled), settled(client)],
        // One that has been replaced lasts for its overlap. One that leaves the file stays, or the client would turn public.
        portals[rest.name]?.clientSecret && [
          secrets.filter(({ expiresAt }) => expiresAt === null).map(({ secretHash }) => secretHash),
          await managed('secret', uid),
        ],
        (await deps.portalPolicies.of({ name: rest.name, policyId }))?.definition,
        await Promise.all(['portal', 'policy'].map((kind) => managed(kind, uid))),
      ],
    ),
    grants: await list(deps.grants, async ({ id, subject, role, scope, expiresAt, reason }) => [
      [subject.kind, subject.name, await shell.nameRole({ role }), scope, expiresAt, reason],
      await managed('grant', id),
    ]),
    marks: (await allOf(deps.managedMarks)).flatMap(({ kind }) => (kind === 'secret' ? [] : kind)).sort(),
  };
}

const portalScopes = (portal, dimension, values) => [
  { _portal: portal },
  ...values.map((it) => ({ _portal: portal, [dimension]: it })),
];
const each = (permissions, scopes, ownership = [false]) =>
  permissions.flatMap((permission) =>
    scopes.flatMap((scope) => ownership.map((isOwner) => ({ permission, scope, isOwner }))),
  );

/** Every permission that a file can give, in every scope in which it can. */
const POINTS = [
  ...each(
    ['ViewConfig', 'ModifyNamespace', 'ReleaseNamespace', 'CreateNamespace', 'CreateCluster', 'AssignRole'],
    [...APP_SCOPES, { app: 'shop', namespace: 'application' }],
  ),
  ...[...PORTALS, INTRANET].flatMap((portal) =>
    each(['_enter', '_admit'], portalScopes(portal, '_area', [...AREAS, 'main'])),
  ),
  ...PORTALS.flatMap((portal) => each(PERMISSIONS, portalScopes(portal, 'region', REGIONS), [false, true])),
];

const keyOf = (holder, { permission, scope, isOwner }) => `${holder} ${permission} ${JSON.stringify(scope)} ${isOwner}`;
const isOfPolicy = ({ permission }) => PERMISSIONS.includes(permission);

/** What real questions allow. A region that the policy does not list counts as the portal as a whole. */
async function rightsIn({ shell }, { portals }): Promise<Set<string>> {
  const points = POINTS.filter((point) => !isOfPolicy(point) || portals[point.scope._portal]?.policy);
  const rights = new Set<string>();
  for (const holder of HOLDERS) {
    const questions = points.map(({ permission, scope, isOwner }) => {
      if (!isOfPolicy({ permission })) return { permission, on: scope };
      const isListed = portals[scope._portal].policy.dimensions[0].values.includes(scope.region);
      return {
        permission,
        on: { ...(isListed ? scope : { _portal: scope._portal }), by: isOwner ? holder : 'nobody' },
      };
    });
    const decisions = await shell.checkAccess({ userId: holder, questions });
    for (const point of points.filter((_, i) => decisions[i].allowed)) rights.add(keyOf(holder, point));
  }
  return rights;
}

/** Each line is real, the lines account for the whole difference, and the counts are of those who are named. */
function expectDifference({ lines, moreLines, ...total }, more: Set<string>, less: Set<string>) {
  const difference = [...more].filter((right) => !less.has(right));
  const told = lines.flatMap((line) => line.holders.map((holder) => ({ ...line, holder, isOwner: line.ifOwner })));
  expect({ untrue: told.map((it) => keyOf(it.holder, it)).filter((key) => !difference.includes(key)) }).toEqual({
    untrue: [],
  });
  const covered = new Set(
    told.flatMap(({ holder, permission, scope, ifOwner }) =>
      POINTS.filter((point) => point.permission === permission && (point.isOwner || !ifOwner))
        .filter((point) => Object.keys(scope).every((name) => point.scope[name] === scope[name]))
        .map((point) => keyOf(holder, point)),
    ),
  );
  expect({ untold: difference.filter((right) => !covered.has(right)), moreLines }).toEqual({
    untold: [],
    moreLines: 0,
  });
  const count = (holders: string[]) => {
    const services = holders.filter((it) => it.startsWith('service:')).length;
    return { people: holders.length - services, services };
  };
  for (const line of lines) expect(line).toMatchObject(count(line.holders));
  expect(total).toEqual(count([...new Set(difference.map((right) => right.split(' ')[0]))]));
}

/** A line for each holder that the file knows and each point that it can ask about, thinned out. */
function expectationsOf({ accounts, services, portals }, offset) {
  const holders = [...PEOPLE, ...Object.keys(accounts), ...Object.keys(services).map((name) => `service:${name}`)];
  const canBeAsked = ({ permission, scope: { _portal, _area, region } }) => {
    const portal = portals[_portal];
    if (!_portal) return true;
    if (!isOfPolicy({ permission })) return portal && (_area === 'main' || portal.areas[_area]?.public === false);
    return portal?.policy && (!region || portal.policy.dimensions[0].values.includes(region));
  };
  const all = holders.flatMap((holder) => POINTS.filter(canBeAsked).map((point) => ({ holder, point })));
  return all
    .filter((_, i) => (i + offset) % 5 === 0)
    .map(({ holder, point }, i) => {
      const { _portal: portal, _area: area, ...on } = point.scope;
      const who = holder.startsWith('service:') ? { service: holder.slice('service:'.length) } : { user: holder };
      const where = {
        ...(portal && { portal }),
        ...(area && { area }),
        on: { ...on, ...(point.isOwner && { by: holder }) },
      };
      return { key: keyOf(holder, point), line: { ...who, [i % 2 ? 'can' : 'cannot']: point.permission, ...where } };
    });
}

/** Nothing is changed by hand, but a file may name `cyd`. */
const driftIn = ({ drift }) => drift.filter(({ reason }) => reason !== 'driftLeaver');

/** Applies the file after the earlier one, and holds its plan against what then happens. */
async function applyAsPlanned(core, earlier, setUp) {
  const { shell } = core;
  const entries = async () => (await allOf(core.deps.audit)).length;
  const [had, before, entriesBefore] = [await rightsIn(core, earlier), await stateOf(core, earlier), await entries()];
  const expectations = expectationsOf(setUp, setUp.grants.length);
  const plan = await shell.planSetUp({ setUp: { ...setUp, expect: expectations.map(({ line }) => line) } });
  expect(plan).toMatchObject({ mistakes: [], refusals: [] });
  expect(driftIn(plan)).toEqual([]);
  expect([await stateOf(core, earlier), await entries()]).toEqual([before, entriesBefore]);

  expect(await shell.applySetUp({ setUp, force: true })).toMatchObject({ isApplied: true, access: plan.access });
  core.clock.advance(MINUTE);
  const has = await rightsIn(core, setUp);
  expectDifference(plan.access.gains, has, had);
  expectDifference(plan.access.losses, had, has);
  const failing = expectations.filter(({ key, line }) => has.has(key) !== 'can' in line);
  expect(plan.failedExpectations.map(({ path }) => expectations[path[1]])).toEqual(failing);

  const entriesAfter = await entries();
  const again = await shell.applySetUp({ setUp });
  expect([again.isApplied, again.changes, driftIn(again)]).toEqual([true, [], []]);
  expect(await entries()).toBe(entriesAfter);
}

const NOTHING = { portals: {} };

export function assertSetUpsConverge(newStore, { seed, numRuns }) {
  const property = fc.asyncProperty(SET_UP_FILE, SET_UP_FILE, async (first, second) => {
    const [core, fresh] = [await openCompany(await newStore()), await openCompany('memory:')];
    try {
      await applyAsPlanned(core, NOTHING, first);
      await applyAsPlanned(core, first, second);
      expect(await fresh.shell.applySetUp({ setUp: second })).toMatchObject({ isApplied: true });
      expect(await stateOf(core, second)).toEqual(await stateOf(fresh, second));
    } finally {
      await Promise.all([core.close(), fresh.close()]);
    }
  });
  return fc.assert(property, { seed, numRuns, endOnFailure: true });
}

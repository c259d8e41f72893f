// Random changes, each on a whole minute. A period's report is then compared with the report on every minute in it.
import fc from 'fast-check';
import { rulesInForce } from '../../application/history/rules.ts';
import { AccessPolicy } from '../../domain/access/access-policy.ts';
import { SuperAdmins } from '../../domain/users/authority.ts';
import { MINUTE, openAccessCore, SHOP } from './access.ts';
import { CHANGE, change, changesOn, to, USERS, user, WIKI } from './history-property.ts';

const ON_WIKI = { _portal: 'wiki' };
const TOPICS = [
  { on: {} },
  { on: SHOP },
  { on: { ...SHOP, env: 'PRO' }, permission: 'ViewConfig' },
  { on: ON_WIKI },
  { on: { ...ON_WIKI, space: 'hr' }, permission: 'edit' },
];

const wikiPolicy = (values, permissions, roles) => ({ dimensions: [{ name: 'space', values }], permissions, roles });
const WIKI_POLICIES = [
  wikiPolicy(['hr', 'it'], ['read', 'edit'], { writer: { permissions: ['read', 'edit'] } }),
  wikiPolicy(['hr', 'it'], ['read', 'edit'], { writer: { permissions: ['read'] } }),
  wikiPolicy(['hr'], ['read'], { writer: { permissions: ['read'] } }),
  wikiPolicy(['it'], ['read', 'edit'], { writer: { permissions: ['edit'] } }),
];

const STEP = fc.oneof(
  { weight: 10, arbitrary: CHANGE },
  { weight: 2, arbitrary: change('savePolicy', { nth: fc.nat(WIKI_POLICIES.length - 1) }) },
  change('grantInWiki', { to, on: fc.constantFrom({}, { space: 'hr' }, { space: 'it' }) }),
  change('lend', { minutes: fc.integer({ min: 1, max: 3 }) }),
  change('restart', {
    viewer: fc.constantFrom(null, [], ['ViewConfig']),
    superAdmins: fc.array(user, { maxLength: 1 }),
  }),
);

function furtherChangesOn({ shell, admin, deps }, borrower) {
  return {
    savePolicy: ({ nth }) => shell.savePortalPolicy({ portal: 'wiki', policy: WIKI_POLICIES[nth], force: true }),
    grantInWiki: ({ to, on }) => shell.grantRole({ to, role: 'writer', on: { ...ON_WIKI, ...on } }),
    async lend({ minutes }) {
      const { id } = await borrower.requestAccess({ role: 'Viewer', on: SHOP, minutes, reason: 'Incident' });
      await admin.decideRequest({ id, approve: true });
    },
    /** As a server does that starts with another policy file, and other super admins. */
    restart({ viewer, superAdmins }) {
      const { definition } = deps.accessPolicy;
      const { Viewer, ...others } = definition.roles;
      const roles = viewer ? { ...others, Viewer: { ...Viewer, permissions: viewer } } : others;
      const policy = new AccessPolicy({ ...definition, roles });
      return deps.historyCoverage.begin({ ...rulesInForce(deps), policy, superAdmins: new SuperAdmins(superAdmins) });
    },
  };
}

/** No lines where the topic meant nothing. */
async function linesOf({ shell }, question, limit) {
  const lines = [];
  for (let after = ''; after !== null; ) {
    const page = await shell.readAccessReport({ ...question, after, limit }).catch((error) => {
      if (!/^unknown(Permission|Value)$|^notAPortalDimension$|^portalPermissionMismatch$/.test(error.reason))
        throw error;
      return { lines: [], next: null };
    });
    lines.push(...page.lines);
    after = page.next;
  }
  return lines;
}

const textOf = ({ holder, permissions, grant, addedBy, addedAt }) =>
  JSON.stringify([
    holder,
    permissions,
    addedBy,
    addedAt,
    grant && [grant.id, grant.role, grant.expiresAt, grant.reason],
  ]);

/** Answers how many of the period's lines ended within it. */
async function expectUnion(core, topic, instants, limit) {
  const [from, to] = [instants[0].at, instants.at(-1).at];
  const lines = await linesOf(core, { ...topic, from, to }, limit);
  for (const { at, held } of instants) {
    const then = lines.filter(({ startedAt, endedAt }) => startedAt <= at && at < (endedAt ?? Infinity));
    expect({ topic, at, held: then.map(textOf).sort() }).toEqual({ topic, at, held });
  }
  // So nothing is claimed between the minutes, or outside the period.
  const minutes = new Set(instants.map(({ at }) => at));
  const isStray = ({ startedAt, endedAt }) =>
    !minutes.has(startedAt) || (endedAt !== null && (endedAt <= startedAt || !minutes.has(endedAt)));
  expect(lines.filter(isStray)).toEqual([]);
  return lines.filter(({ endedAt }) => endedAt !== null).length;
}

/** `newStore` gives the setting for an empty store. */
export async function assertPeriodIsUnion(newStore, { seed, numRuns }) {
  const steps = fc.array(fc.tuple(STEP, fc.nat(1)), { minLength: 25, maxLength: 35 });
  let ended = 0;
  const property = fc.asyncProperty(steps, fc.nat(8), fc.nat(8), async (all, skipped, length) => {
    const core = await openAccessCore({ store: await newStore() });
    try {
      await core.addPeople(USERS);
      await core.shell.createGroup({ name: 'team' });
      await core.shell.createService({ name: 'ci' });
      await core.shell.savePortal(WIKI);
      const changes = { ...changesOn(core), ...furtherChangesOn(core, await core.newUser('dan')) };
      await changes.savePolicy({ nth: 0 });
      await changes.grantInWiki({ to: { group: 'team' }, on: {} });
      await changes.membership({ user: 'ann', isIn: true });
      for (const group of ['team', 'acme:ops']) await core.grant({ group }, 'Viewer', SHOP);
      const times = [core.clock.time];
      for (const [step, minutes] of all) {
        await changes[step.name](step).catch(
          (error) => ['NOT_FOUND', 'BAD_USER_INPUT', 'CONFLICT'].includes(error.code) || Promise.reject(error),
        );
        core.clock.advance(minutes * MINUTE);
        if (minutes > 0) times.push(core.clock.time);
      }
      for (const topic of TOPICS) {
        const instants = await Promise.all(
          times.map(async (at) => ({ at, held: (await linesOf(core, { ...topic, at }, 500)).map(textOf).sort() })),
        );
        const start = Math.min(skipped, times.length - 1);
        ended += await expectUnion(core, topic, instants, 500);
        await expectUnion(core, topic, instants.slice(start, start + length + 1), 2);
      }
    } finally {
      await core.close();
    }
  });
  await fc.assert(property, { seed, numRuns });
  expect(ended).toBeGreaterThan(numRuns);
}

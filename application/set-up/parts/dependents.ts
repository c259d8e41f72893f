// Removing a thing takes along what points to it. What a hand or another file made goes only with `adopt`.
import type { AccessPolicy } from '../../../domain/access/access-policy.ts';
import type { Grant } from '../../../domain/access/grant.ts';
import { AREA, PORTAL, portalScope } from '../../../domain/access/portal-roles.ts';
import { covers, describeScope, type Scope } from '../../../domain/access/scope.ts';
import { groupBy } from '../../../domain/lists.ts';
import { findArea } from '../../../domain/portals/portal.ts';
import { because } from '../../../domain/reasons/explanation.ts';
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import type { Membership } from '../../../domain/set-up/outcome.ts';
import { groupSubject, serviceSubject, subjectKey, userSubject } from '../../../domain/subject.ts';
import type { Draft, Thing } from '../draft.ts';
import type { GrantRights } from './grant-rights.ts';
import { thingOfGrant } from './grants.ts';
import { thingOfMember } from './members.ts';
import { thingOfPolicy } from './policies.ts';
import type { PlannedPortals } from './portals.ts';

const MAX_NAMED = 10;

/** Something that goes, with all that goes along. */
interface Loss {
  readonly name: string;
  readonly path?: SetUpPath;
  readonly grants: readonly Grant[];
  readonly members?: readonly Membership[];
  readonly policy?: Thing | undefined;
}

async function* lossesOfSubjects({ outcome, stored }: Draft): AsyncIterable<Loss> {
  const subjects = [
    ...outcome.accounts.removed.map((account) => ({
      subject: userSubject(account),
      members: async () => account.groups.map((group) => ({ group, account })),
    })),
    ...outcome.groups.removed.map((group) => ({
      subject: groupSubject(group),
      members: async () => (await stored.membersOf(group)).map((account) => ({ group, account })),
    })),
    ...outcome.services.removed.map((service) => ({ subject: serviceSubject(service), members: async () => [] })),
  ];
  const all = await stored.grantsHeldBy(subjects.map(({ subject }) => subjectKey(subject)));
  const held = groupBy(all, ({ subject }) => subjectKey(subject));
  for (const { subject, members } of subjects) {
    const grants = held.get(subjectKey(subject)) ?? [];
    yield { name: `${subject.kind} ${subject.name}`, grants, members: await members() };
  }
}

async function* lossesOfPortals(draft: Draft, portals: PlannedPortals, policy: AccessPolicy): AsyncIterable<Loss> {
  const { outcome, stored, marks } = draft;
  const paths = new Map(portals.declared.map(({ portal, path }) => [portal.uid, path]));
  for (const [key, after] of outcome.portals) {
    const before = stored.portals.get(key);
    if (!before || portals.faulty.has(key)) continue;
    const [grants, path = []] = [await stored.grantsWithin(portalScope(key)), paths.get(before.uid)];
    if (!after) {
      const isOfOthers = stored.policies.get(key) && !marks.mine('policy', before.uid);
      yield {
        name: `portal ${before.name}`,
        grants,
        policy: isOfOthers ? thingOfPolicy(draft, before, []) : undefined,
      };
      continue;
    }
    for (const { name } of before.areas.filter((area) => !findArea(after.portal, area.name))) {
      const within = grants.filter(({ scope }) => AREA in scope && covers(portalScope(key, name), scope));
      yield { name: `area ${name}`, path: [...path, 'areas'], grants: within };
    }
    if (after.policy === stored.policies.get(key)) continue;
    const inert = grants.filter((grant) => policy.isInert(grant));
    for (const [role, ending] of groupBy(inert, (it) => stored.policy.roleName(it.role)))
      yield { name: `role ${role} of ${before.name}, or one of its values`, path: [...path, 'policy'], grants: ending };
  }
}

async function* lossesOfResources({ stored }: Draft, resources: readonly Scope[]): AsyncIterable<Loss> {
  for (const resource of resources) {
    const grants = (await stored.grantsWithin(resource)).filter(({ scope }) => !(PORTAL in scope));
    yield { name: describeScope(resource), grants };
  }
}

/** Call it once the managed grants and members that go are in the outcome. */
export async function planDependents(
  draft: Draft,
  rights: GrantRights,
  after: { readonly portals: PlannedPortals; readonly policy: AccessPolicy; readonly resources: readonly Scope[] },
): Promise<void> {
  const { outcome, remarks, stored, operations } = draft;
  const isAllowed = async () => null;
  const counted = new Set([
    ...outcome.grants.removed.map(({ id }) => id),
    ...outcome.members.removed.map((it) => thingOfMember(it, [], isAllowed).id),
  ]);
  const isNew = (id: string): boolean => !counted.has(id) && Boolean(counted.add(id));

  const takeAlong = async ({ name, path = [], ...loss }: Loss): Promise<void> => {
    const grants = loss.grants.filter(({ id }) => isNew(id));
    const members = (loss.members ?? []).filter((it) => isNew(thingOfMember(it, [], isAllowed).id));
    const leaving = ({ group }: Membership) =>
      draft.obstacleTo(operations.useCases.removeGroupMembers, { group: group.name });
    const things = [
      ...(loss.policy ? [loss.policy] : []),
      ...members.map((it) => thingOfMember(it, [], leaving(it))),
      ...grants.map((it) => thingOfGrant(it, [], stored.policy, rights)),
    ];
    if (things.length === 0) return;
    if (!draft.request.adopt) {
      const names = things.slice(0, MAX_NAMED).map((it) => `${it.kind} ${it.name}`);
      return remarks.mistake(path, because('setUpTakesAlong', { name, count: things.length, names }), undefined);
    }
    rights.expect(grants);
    for (const thing of things) await draft.change('remove', thing, []);
    for (const grant of grants) outcome.grants.removed.push(grant);
    for (const member of members) outcome.members.removed.push(member);
  };
  for await (const loss of lossesOfSubjects(draft)) await takeAlong(loss);
  for await (const loss of lossesOfPortals(draft, after.portals, after.policy)) await takeAlong(loss);
  for await (const loss of lossesOfResources(draft, after.resources)) await takeAlong(loss);
}

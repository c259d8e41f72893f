import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { Grant } from '../../domain/access/grant.ts';
import { because } from '../../domain/reasons/explanation.ts';
import { checkSetUpName } from '../../domain/set-up/managed.ts';
import type { SetUpMistake, SetUpPath } from '../../domain/set-up/mistake.ts';
import { failedPlan, type PlanRequest, type SetUpPlan } from '../../domain/set-up/plan.ts';
import type { Call } from '../use-case/call.ts';
import { Draft } from './draft.ts';
import { nameOfMember } from './names.ts';
import type { SetUpNeeds } from './needs.ts';
import { planAccounts } from './parts/accounts.ts';
import { conflictsIn } from './parts/conflicts.ts';
import { planDependents } from './parts/dependents.ts';
import { GrantRights } from './parts/grant-rights.ts';
import { GrantSteps } from './parts/grant-steps.ts';
import { Grants } from './parts/grants.ts';
import { planGroupDeletions, planGroups } from './parts/groups.ts';
import { ownRightsEnding } from './parts/own-rights.ts';
import { noteOwnerless } from './parts/owners.ts';
import { People } from './parts/people.ts';
import { planPortals } from './parts/portals.ts';
import { planResources } from './parts/resources.ts';
import { planServices } from './parts/services.ts';
import { Subjects } from './parts/subjects.ts';
import { WantedGrants } from './parts/wanted-grants.ts';
import { Remarks } from './remarks.ts';

/** A run that removes no more than this never has to ask. */
const FEW_REMOVALS = 10;

export interface Planned {
  readonly plan: SetUpPlan;
  /** Null for a plan with mistakes. */
  readonly draft: Draft | null;
}

async function refuseConflicts(
  draft: Draft,
  policy: AccessPolicy,
  own: ReadonlySet<Grant>,
  ofGrants: ReadonlyMap<string, SetUpPath>,
) {
  const { outcome, stored, remarks, changes, deps } = draft;
  // The caller's own rights are still there when the new grants are given.
  const grants = { ...outcome.grants, removed: outcome.grants.removed.filter((it) => !own.has(it)) };
  const conflicts = await conflictsIn(
    { ...outcome, grants, newAccounts: outcome.accounts.added },
    policy,
    stored,
    deps,
  );
  const ofMembers = new Map(changes.filter(({ kind }) => kind === 'member').map(({ name, path }) => [name, path]));
  for (const [cause, why] of conflicts)
    remarks.mistake(('id' in cause ? ofGrants.get(cause.id) : ofMembers.get(nameOfMember(cause))) ?? [], why);
}

/** Each part may name what the parts before it have left. */
async function fill(draft: Draft): Promise<void> {
  const { outcome, stored, remarks } = draft;
  const people = new People(draft);
  await planAccounts(draft, people);
  await people.read();
  const subjects = new Subjects(draft, people, await planGroups(draft, people), await planServices(draft));
  const resources = await planResources(draft, people);
  const portals = await planPortals(draft);
  const policy = stored.policyWith([...outcome.portals].map(([name, it]) => [name, it?.policy ?? null]));

  const [wanted, rights] = [new WantedGrants(draft, subjects, portals, policy), new GrantRights(draft)];
  const grants = new Grants(draft, people, rights, policy);
  await grants.plan(
    [...(await wanted.owners()), ...resources.implied, ...(await wanted.declared())],
    resources.removed,
  );
  await planDependents(draft, rights, { portals, policy, resources: resources.removed });
  await grants.limitOwners();
  await grants.noteAdded(portals);
  await noteOwnerless(draft, resources.removed);

  const own = ownRightsEnding(draft, policy);
  // A conflict tells of who holds what, which only a change that the caller may make is allowed to.
  if (draft.sight.readsAll || remarks.refusals.length === 0) await refuseConflicts(draft, policy, own, grants.paths);

  people.planCreation();
  new GrantSteps(draft, policy, portals.all).plan(own);
  planGroupDeletions(draft, own);
}

/** Why the caller may not use the set-up's name. */
function obstacleToName({ name, isNameTaken, emptiesOthers }: Draft): SetUpMistake | null {
  if (!isNameTaken && !emptiesOthers) return null;
  return { path: ['name'], ...because(isNameTaken ? 'setUpNameTaken' : 'setUpNameOfOthers', { name }) };
}

/** Checks a set-up whole, and works out what applying it would do. It writes nothing. */
export async function planSetUp(deps: SetUpNeeds, request: PlanRequest, call: Call): Promise<Planned> {
  const early = new Remarks(deps.scheduler);
  const name = early.checked(['name'], () => checkSetUpName(request.setUp.name));
  if (name === undefined) return { plan: failedPlan('', early.mistakes), draft: null };
  const draft = await Draft.begin(deps, request, name, call);
  await fill(draft);
  draft.checkName();
  const { remarks, changes, managedCount, outcome, sight } = draft;
  const obstacle = obstacleToName(draft);
  // Any other remark could tell of what the name manages.
  if (draft.isNameTaken && obstacle && !sight.readsAll) return { plan: failedPlan(name, [obstacle]), draft: null };
  if (remarks.mistakes.length > 0) return { plan: failedPlan(name, remarks.mistakes), draft: null };

  const removals = changes.filter(({ action }) => action === 'remove').length;
  const plan = {
    name,
    mistakes: [],
    refusals: [...(obstacle ? [obstacle] : []), ...remarks.refusals],
    changes,
    drift: remarks.drift,
    notes: remarks.allNotes(),
    managedCount,
    removesMost: removals > FEW_REMOVALS && removals > managedCount / 2,
    isApplied: false,
    ...(await deps.foresight.of(outcome, request.setUp.expect ?? [], sight.mayRead)),
  };
  return { plan, draft };
}

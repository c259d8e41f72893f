import type { AccessPolicy } from '../../../domain/access/access-policy.ts';
import type { Grant } from '../../../domain/access/grant.ts';
import { subjectKey } from '../../../domain/subject.ts';
import type { Draft } from '../draft.ts';

/** The grants that a run ends and may itself rest on. They go last. `policy` is as it is after the change. */
export function ownRightsEnding({ outcome, caller, deps, sight }: Draft, policy: AccessPolicy): Set<Grant> {
  if (caller.isSuperAdmin) return new Set();
  const renewed = new Set(outcome.grants.added.map(({ id }) => id));
  const isOwn = (grant: Grant): boolean =>
    !renewed.has(grant.id) && caller.subjectKeys.includes(subjectKey(grant.subject)) && !policy.isInert(grant);
  const isNeeded = (grant: Grant): boolean =>
    deps.guard.leadingToDuty([grant]).length > 0 || (!sight.configures && policy.handsOutRoles(grant.role));
  return new Set(outcome.grants.removed.filter((grant) => isOwn(grant) && isNeeded(grant)));
}

import type { Grant } from '../../../domain/access/grant.ts';
import { isPortalScope, portalScope } from '../../../domain/access/portal-roles.ts';
import { EVERYONE_KEY, subjectKeysOf } from '../../../domain/access/principal.ts';
import { isPortalRole, portalOfRole } from '../../../domain/access/role-ids.ts';
import type { Scope } from '../../../domain/access/scope.ts';
import { scopeKey } from '../../../domain/access/scope-keys.ts';
import { batchesOf } from '../../../domain/lists.ts';
import { readAll } from '../../../domain/paging.ts';
import type { SetUpOutcome } from '../../../domain/set-up/outcome.ts';
import { groupSubject, subjectKey } from '../../../domain/subject.ts';
import type { Needs } from '../../needs.ts';

const READS_AT_ONCE = 20;

export interface AffectedGrants {
  /** By key, those in which someone may gain or lose. */
  readonly scopes: ReadonlyMap<string, Scope>;
  /** Every live grant that covers one of those, and perhaps more. */
  readonly stored: readonly Grant[];
}

/** The subjects that would count for other people than today. */
function regrouped({ members, accounts }: SetUpOutcome): string[] {
  const groups = [...members.added, ...members.removed].map(({ group }) => subjectKey(groupSubject(group)));
  const ofLeavers = accounts.removed.flatMap(subjectKeysOf);
  return [...new Set([...groups, ...ofLeavers, ...(accounts.added.length > 0 ? [EVERYONE_KEY] : [])])];
}

/** It reads the portals and apps that the change reaches, and never all of a large store for a small change. */
export async function grantsAffectedBy(
  outcome: SetUpOutcome,
  newPortals: ReadonlySet<string>,
  { grants, accessPolicy, clock, scheduler }: Needs<'grants' | 'accessPolicy' | 'clock' | 'scheduler'>,
): Promise<AffectedGrants> {
  const [scopes, resources, wide] = [new Map<string, Scope>(), new Map<string, Scope>(), new Map<string, Scope>()];
  const note = ({ scope }: Grant): void => {
    const key = scopeKey(scope);
    if (scopes.has(key)) return;
    scopes.set(key, scope);
    const resource = accessPolicy.resourceOf(scope);
    if (resource) resources.set(scopeKey(resource), resource);
    const { [accessPolicy.rootDimension]: _, ...rest } = scope;
    if (!isPortalScope(scope)) wide.set(scopeKey(rest), rest);
  };
  await scheduler.map([...outcome.grants.added, ...outcome.grants.removed], note);
  for (const keys of batchesOf(regrouped(outcome)))
    await scheduler.map(await grants.findHeldBy(keys, clock.now()), note);
  for (const name of outcome.portals.keys()) resources.set(scopeKey(portalScope(name)), portalScope(name));
  for (const name of newPortals) resources.delete(scopeKey(portalScope(name)));

  const stored = new Map<string, Grant>();
  const reads = [
    ...[...resources.values()].map((within) => () => readAll((page) => grants.list({ within }, page, clock.now()))),
    ...[...wide.values()].map((scope) => () => grants.findCovering(scope, clock.now())),
  ];
  for (const batch of batchesOf(reads, READS_AT_ONCE)) {
    await scheduler.map((await Promise.all(batch.map((read) => read()))).flat(), (grant) => {
      stored.set(grant.id, grant);
      if (isPortalRole(grant.role) && outcome.portals.has(portalOfRole(grant.role))) note(grant);
    });
  }
  return { scopes, stored: [...stored.values()] };
}

import type { Grant } from '../../../domain/access/grant.ts';
import { PORTAL, type Scope } from '../../../domain/access/scope.ts';
import { scopeKey } from '../../../domain/access/scope-keys.ts';
import { addTo } from '../../../domain/lists.ts';
import { because } from '../../../domain/reasons/explanation.ts';
import type { Membership } from '../../../domain/set-up/outcome.ts';
import { groupSubject, subjectKey } from '../../../domain/subject.ts';
import { MAX_FORESEEN } from '../../ownership/owners.ts';
import type { Draft } from '../draft.ts';

const groupKeyOf = ({ group }: Membership): string => subjectKey(groupSubject(group));

/** Notes each app and portal that stays, loses its last owner, and is given no other. */
export async function noteOwnerless({ outcome, remarks, sight, deps }: Draft, removedApps: readonly Scope[]) {
  const { grants, members, accounts, portals } = outcome;
  const { owners, guard, scheduler } = deps;
  if (grants.removed.length + members.removed.length === 0) return;
  const heldThrough = async (memberships: readonly Membership[]): Promise<Grant[]> =>
    memberships.length === 0 ? [] : guard.grantsOf([...new Set(memberships.map(groupKeyOf))]);
  const groupsLeft = new Map<string, string[]>();
  for (const membership of members.removed) addTo(groupsLeft, membership.account.uid, groupKeyOf(membership));
  const grantIds = new Set(grants.removed.map(({ id }) => id));
  const loss = { grantIds, groupsLeft, userUids: new Set(accounts.removed.map(({ uid }) => uid)) };

  const joined = (await heldThrough(members.added)).filter(({ id }) => !grantIds.has(id));
  const gained = [...grants.added, ...joined].filter(({ subject }) => subject.kind !== 'service');
  const spared = new Set([...removedApps, ...(await owners.ownedBy(gained, loss))].map(scopeKey));
  const atStake = await owners.ownedBy([...grants.removed, ...(await heldThrough(members.removed))], loss);
  const staying = atStake.filter((whole) => !spared.has(scopeKey(whole)) && portals.get(whole[PORTAL] ?? '') !== null);
  for (const whole of staying.slice(0, MAX_FORESEEN)) {
    await scheduler.pauseIfDue();
    const isOrphaned = (await owners.ownedUntil(whole, loss)) === 0 && (await owners.ownedUntil(whole)) > 0;
    if (!isOrphaned || !(await sight.mayRead(whole))) continue;
    const { kind, name } = owners.describe(whole, 0);
    remarks.note({ kind, name, path: [] }, because('setUpLeavesNoOwner'));
  }
}

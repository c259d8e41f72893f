// The rule of `ExclusiveRoles`, for thousands of grants and memberships at once, under policies that may be yet to come.
import type { AccessPolicy } from '../../../domain/access/access-policy.ts';
import type { Grant } from '../../../domain/access/grant.ts';
import { PORTAL, portalScope } from '../../../domain/access/portal-roles.ts';
import { EVERYONE_KEY, subjectKeysOf } from '../../../domain/access/principal.ts';
import { isImplicitGroup } from '../../../domain/groups/group.ts';
import { groupBy } from '../../../domain/lists.ts';
import type { Explanation } from '../../../domain/reasons/explanation.ts';
import type { Membership, SetUpOutcome } from '../../../domain/set-up/outcome.ts';
import { groupSubject, subjectKey } from '../../../domain/subject.ts';
import type { Account } from '../../../domain/users/account.ts';
import { conflict, rivalsOf } from '../../accounts/exclusive-roles.ts';
import type { Needs } from '../../needs.ts';
import type { Stored } from '../stored.ts';

type Change = Pick<SetUpOutcome, 'grants' | 'members'> & { readonly newAccounts: readonly Account[] };
type Deps = Needs<'scheduler'>;

const keyOfGroup = ({ group }: Membership): string => subjectKey(groupSubject(group));
const bySubject = (grants: readonly Grant[]) => groupBy(grants, ({ subject }) => subjectKey(subject));

/** Those who are disabled count, since letting them in again gives their roles back. */
async function peopleBehind(grants: readonly Grant[], stored: Stored): Promise<Account[]> {
  const subjects = [...bySubject(grants)].flatMap(([key, [it]]) => (it && key !== EVERYONE_KEY ? it.subject : []));
  const groups = subjects.filter(({ kind }) => kind === 'group');
  const outside = new Set(groups.filter(({ name }) => isImplicitGroup(name)).map(subjectKey));
  const lists = [await stored.accountsNamed(subjects.flatMap(({ kind, name }) => (kind === 'user' ? name : [])))];
  for (const group of groups) if (!isImplicitGroup(group.name)) lists.push([...(await stored.membersOf(group))]);
  if (outside.size > 0) lists.push(await stored.accountsWhere((it) => subjectKeysOf(it).some((k) => outside.has(k))));
  return lists.flat();
}

/** The added grants and memberships by which someone would hold two roles that exclude each other. */
export async function conflictsIn(
  { grants, members, newAccounts }: Change,
  policy: AccessPolicy,
  stored: Stored,
  deps: Deps,
): Promise<Map<Grant | Membership, Explanation>> {
  const conflicts = new Map<Grant | Membership, Explanation>();
  const isExclusive = (grant: Grant): boolean => rivalsOf(grant, policy).length > 0 && !policy.isInert(grant);
  const renewed = new Set(grants.removed.map(({ id }) => id));
  const coming = grants.added.filter(isExclusive);
  const added = new Set(coming.filter(({ id }) => !renewed.has(id)));
  const ofJoined = (await stored.grantsHeldBy(members.added.map(keyOfGroup))).filter(isExclusive);
  const portals = new Set([...coming, ...ofJoined].map(({ scope }) => scope[PORTAL] ?? ''));
  if (portals.size === 0) return conflicts;
  const replaced = new Set([...renewed, ...coming.map(({ id }) => id)]);
  const lists = [coming];
  for (const portal of portals)
    lists.push(
      (await stored.grantsWithin(portalScope(portal))).filter((it) => !replaced.has(it.id) && isExclusive(it)),
    );
  const held = bySubject(lists.flat());

  const judge = (holder: string, keys: Iterable<string>, causeOf: (grant: Grant) => Grant | Membership | undefined) => {
    const all = [...keys].flatMap((key) => held.get(key) ?? []);
    const byRole = new Map(all.map((grant) => [grant.role, grant]));
    for (const grant of all) {
      const cause = causeOf(grant);
      const rival = cause && rivalsOf(grant, policy).find((role) => byRole.has(role));
      if (cause && rival) conflicts.set(cause, conflict(policy, holder, grant, { ...grant, role: rival }));
    }
  };
  const ifAdded = (grant: Grant) => (added.has(grant) ? grant : undefined);
  await deps.scheduler.map([...held], ([key, [{ subject } = { subject: null }]]) => {
    if (subject) judge(subject.name, subject.kind === 'service' ? [key] : new Set([key, EVERYONE_KEY]), ifAdded);
  });

  const byMember = (all: readonly Membership[]) => groupBy(all, ({ account }) => account.uid);
  const [joining, leaving] = [byMember(members.added), byMember(members.removed)];
  const people = [...(await peopleBehind([...added], stored)), ...newAccounts];
  const distinct = new Map([...members.added.map((it) => it.account), ...people].map((it) => [it.uid, it]));
  await deps.scheduler.map([...distinct.values()], (account) => {
    const joins = new Map(joining.get(account.uid)?.map((it) => [keyOfGroup(it), it]));
    const keys = new Set([...subjectKeysOf(account), ...joins.keys()]);
    for (const it of leaving.get(account.uid) ?? []) keys.delete(keyOfGroup(it));
    judge(account.userId, keys, (grant) => ifAdded(grant) ?? joins.get(subjectKey(grant.subject)));
  });
  return conflicts;
}

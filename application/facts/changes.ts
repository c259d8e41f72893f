// The facts that a change leaves, whether it is made now or read from an old audit log.
import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import { isPortalScope } from '../../domain/access/portal-roles.ts';
import type { AuditKind } from '../../domain/audit/audit-entry.ts';
import type { Fact } from '../../domain/facts/fact.ts';
import { accountSetUp, grantEndedIn, grantWithdrawn, type NamedGrant } from '../../domain/facts/known-facts.ts';
import type { Subject } from '../../domain/subject.ts';
import { IMPORTED_BY } from '../../domain/transfer/apollo-actor.ts';
import { type Account, LOCAL_SOURCE } from '../../domain/users/account.ts';

/** Whoever does one of these to an account may be able to sign in to it. */
export const SET_UP_KINDS: readonly AuditKind[] = [
  'user.created',
  'user.updated',
  'user.password_changed',
  'user.link_created',
];

/** None for an account whose way in is its source's business. */
export function factsOfSetUp(account: Account | null, by: Subject | null, at: number): Fact[] {
  return by && account?.source === LOCAL_SOURCE && by.uid !== account.uid ? [accountSetUp(account, by, at)] : [];
}

/** What was taken away by following Apollo may be given there again. */
export function factsOfEnding(
  policy: AccessPolicy,
  change: 'grantRevoked' | 'grantChanged',
  grant: NamedGrant,
  actor: string | null,
  at: number,
): Fact[] {
  const resource = isPortalScope(grant.scope) ? null : policy.resourceOf(grant.scope);
  return [
    ...(resource ? [grantEndedIn(resource, at)] : []),
    ...(actor === IMPORTED_BY ? [] : grantWithdrawn(change, grant, at)),
  ];
}

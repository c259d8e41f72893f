import type { AccessPolicy } from './access-policy.ts';
import type { Grant } from './grant.ts';
import { GrantIndex, type Preference } from './grant-index.ts';
import { narrowingAllows } from './narrowing.ts';
import type { Decision } from './permission-validator.ts';
import { describePortalScope, ENTER, ENTRY_ROLE } from './portal-roles.ts';
import type { Principal } from './principal.ts';
import type { Question } from './question.ts';
import { describeScope } from './scope.ts';

// The oldest, so that the reason does not depend on the order in which a store returns rows.
const isOlder: Preference = (grant, other) => grant.id < other.id;

const deny = (reason: string): Decision => ({ allowed: false, reason, grant: null });

function allowBy(grant: Grant, principal: Principal): Decision {
  const through = grant.subject.kind === 'group' ? ` through the group ${grant.subject.name}` : '';
  const { role, scope } = grant;
  const held =
    role === ENTRY_ROLE ? `has entry to ${describePortalScope(scope)}` : `holds ${role} on ${describeScope(scope)}`;
  return { allowed: true, reason: `${principal.userId} ${held}${through}.`, grant };
}

function describeLack({ permission, on }: Question): string {
  if (permission === ENTER) return `has no entry to ${describePortalScope(on)}`;
  return `holds no role with ${permission} on ${describeScope(on)}`;
}

/** One principal's live grants, arranged to answer many questions. Every decision in Gatehouse is made here. */
export class HeldGrants {
  private readonly index: GrantIndex;
  private readonly decisions = new Map<Grant, Decision>();

  constructor(
    policy: AccessPolicy,
    private readonly principal: Principal,
    grants: readonly Grant[],
  ) {
    this.index = new GrantIndex(policy, grants, isOlder);
  }

  decide(question: Question): Decision {
    const { userId, isActive, isSuperAdmin, narrowing } = this.principal;
    const { permission, on } = question;
    if (!isActive && this.principal.subjectKeys.length === 0)
      return deny(`${userId} may not enter: Gatehouse has no such account.`);
    if (!isActive) return deny(`${userId} may not enter: the account is disabled, gone, or lacks ROLE_user.`);
    if (narrowing && !narrowingAllows(narrowing, question)) {
      return deny(`This token is narrowed and does not include ${permission} on ${describeScope(on)}.`);
    }
    if (isSuperAdmin) return { allowed: true, reason: `${userId} is a super admin.`, grant: null };
    const grant = this.index.best(question);
    if (!grant) return deny(`${userId} ${describeLack(question)}.`);
    const decision = this.decisions.get(grant) ?? allowBy(grant, this.principal);
    this.decisions.set(grant, decision);
    return decision;
  }
}

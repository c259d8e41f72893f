import { nameInEnglish } from '../reasons/terms.ts';
import { fold } from '../text.ts';
import type { Grant } from './grant.ts';
import { GrantIndex, type Preference } from './grant-index.ts';
import { narrowingAllows } from './narrowing.ts';
import type { Decision } from './permission-validator.ts';
import { ADMIT, describePortalScope, ENTER, ENTRY_ROLE } from './portal-roles.ts';
import type { Principal } from './principal.ts';
import { isForPortalPolicy, type Question } from './question.ts';
import type { RoleRules } from './role-rules.ts';
import { describeScope, EVERYWHERE } from './scope.ts';
import type { UseWitness } from './use-witness.ts';

/** An email that no other account has, and that its person did not make up. */
export interface OwnAddress {
  /** Folded. */
  readonly email: string;
  /** It rests on the word of whoever manages users, and so counts for nothing if they do that themselves. */
  readonly isUnproved: boolean;
}

// The oldest, so that the reason does not depend on the order in which a store returns rows.
const isOlder: Preference = (grant, other) => grant.id < other.id;

const deny = (reason: string): Decision => ({ allowed: false, reason, grant: null });

function describeHolding({ subject, role, scope }: Grant, { userId }: Principal): string {
  const through = subject.kind === 'group' ? ` through the group ${subject.name}` : '';
  const held =
    role === ENTRY_ROLE
      ? `has entry to ${describePortalScope(scope)}`
      : `holds ${nameInEnglish(role)} on ${describeScope(scope)}`;
  return `${userId} ${held}${through}`;
}

function describeLack({ permission, on }: Question): string {
  if (permission === ENTER) return `has no entry to ${describePortalScope(on)}`;
  if (permission === ADMIT) return `is no owner of ${describeScope(on)}`;
  return `holds no role with ${permission} on ${describeScope(on)}`;
}

/** One principal's live grants, arranged to answer many questions. Every decision in Gatehouse is made here. */
export class HeldGrants {
  private readonly index: GrantIndex;
  private readonly decisions = new Map<Grant, Decision>();

  constructor(
    private readonly policy: RoleRules,
    private readonly principal: Principal,
    private readonly grants: readonly Grant[],
    private readonly address: OwnAddress | null = null,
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
      return deny(`This token is narrowed and does not include ${nameInEnglish(permission)} on ${describeScope(on)}.`);
    }
    if (isSuperAdmin && !isForPortalPolicy(question))
      return { allowed: true, reason: `${userId} is a super admin.`, grant: null };
    const grant = this.index.best(question);
    if (!grant) return this.asOwner(question) ?? deny(`${userId} ${describeLack(question)}.`);
    const decision = this.decisions.get(grant) ?? this.allowBy(grant, '.');
    this.decisions.set(grant, decision);
    return decision;
  }

  /** For a question that has been allowed. The decision names one grant, but each that would have done counts as used. */
  tellOfUse(question: Question, witness: UseWitness): void {
    const { principal, grants } = this;
    if (principal.isSuperAdmin && !isForPortalPolicy(question)) witness.usedSuperAdmin(principal, question);
    else if (grants.length === 1) witness.usedGrant(principal, grants[0] as Grant);
    else {
      const isOwner = question.owner !== undefined && this.doubtAboutOwning(question) === null;
      this.index.tellOfAll(question, isOwner, principal, witness);
    }
  }

  private allowBy(held: Grant, ending: string): Decision {
    const grant = this.policy.named(held);
    return { allowed: true, reason: describeHolding(grant, this.principal) + ending, grant };
  }

  /** Null unless they hold a role that gives the permission to owners. */
  private asOwner(question: Question): Decision | null {
    const grant = isForPortalPolicy(question) && this.index.best(question, null, true);
    if (!grant) return null;
    const doubt = this.doubtAboutOwning(question);
    if (!doubt) return this.allowBy(grant, ', and owns the resource.');
    return deny(`${this.principal.userId} has ${question.permission} only on what they own, and ${doubt}.`);
  }

  private doubtAboutOwning({ on, owner }: Question): string | null {
    if (owner === undefined) return 'the question names no owner';
    const isByEmail = this.policy.portalPolicyOf(on)?.definition.owner?.is === 'email';
    const own = isByEmail ? this.owningEmail() : fold(this.principal.userId);
    if (own === null) return 'an email that is empty, shared or of their own choosing owns nothing';
    return own === fold(owner) ? null : "this is someone else's";
  }

  private owningEmail(): string | null {
    if (!this.address?.isUnproved) return this.address?.email ?? null;
    const permission = this.policy.permissionFor('manageUsers');
    const managesUsers = this.principal.isSuperAdmin || (permission && this.index.best({ permission, on: EVERYWHERE }));
    return managesUsers ? null : this.address.email;
  }
}

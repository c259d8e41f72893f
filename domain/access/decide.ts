import { narrowingAllows } from '../tokens/narrowing.ts';
import type { AccessPolicy } from './access-policy.ts';
import type { Grant } from './grant.ts';
import type { Decision } from './permission-validator.ts';
import type { Principal } from './principal.ts';
import type { Question } from './question.ts';
import { covers, describeScope, type Scope } from './scope.ts';
import { subjectKey } from './subject.ts';

type Allowance = Decision & { readonly grant: Grant };

const NO_GRANTS: readonly Grant[] = [];

const deny = (reason: string): Decision => ({ allowed: false, reason, grant: null });

function allowBy(grant: Grant, principal: Principal): Allowance {
  const through = grant.subject.kind === 'group' ? ` through the group ${grant.subject.name}` : '';
  const reason = `${principal.userId} holds ${grant.role} on ${describeScope(grant.scope)}${through}.`;
  return { allowed: true, reason, grant };
}

function firstValueOf(scope: Scope): string | undefined {
  for (const dimension in scope) return scope[dimension];
  return undefined;
}

/** One principal's live grants, arranged to answer many questions. Every decision in Gatehouse is made here. */
export class HeldGrants {
  /** A grant can cover only a resource that has its first value. Those that cover everything are under undefined. */
  private readonly byFirstValue = new Map<string | undefined, Grant[]>();
  private readonly allowances = new Map<Grant, Allowance>();
  private readonly subjectKeys: ReadonlySet<string>;

  /** Grants of other subjects are ignored. */
  constructor(
    private readonly policy: AccessPolicy,
    private readonly principal: Principal,
    grants: readonly Grant[],
  ) {
    this.subjectKeys = new Set(principal.subjectKeys);
    for (const grant of grants) {
      const value = firstValueOf(grant.scope);
      const siblings = this.byFirstValue.get(value);
      if (siblings) siblings.push(grant);
      else this.byFirstValue.set(value, [grant]);
    }
  }

  decide(question: Question): Decision {
    const { userId, isActive, isSuperAdmin, narrowing } = this.principal;
    const { permission, on } = question;
    if (!isActive) return deny(`${userId} may not enter: the account is disabled, gone, or lacks ROLE_user.`);
    if (narrowing && !narrowingAllows(narrowing, question)) {
      return deny(`This token is narrowed and does not include ${permission} on ${describeScope(on)}.`);
    }
    if (isSuperAdmin) return { allowed: true, reason: `${userId} is a super admin.`, grant: null };
    let allowance = this.oldestAllowance(undefined, question, null);
    for (const dimension in on) allowance = this.oldestAllowance(on[dimension], question, allowance);
    return allowance ?? deny(`${userId} holds no role with ${permission} on ${describeScope(on)}.`);
  }

  // The oldest, so that the reason does not depend on the order in which a store returns rows.
  private oldestAllowance(
    value: string | undefined,
    { permission, on }: Question,
    best: Allowance | null,
  ): Allowance | null {
    let oldest = best;
    for (const grant of this.byFirstValue.get(value) ?? NO_GRANTS) {
      const applies = this.policy.roleIncludes(grant.role, permission) && covers(grant.scope, on);
      if (applies && (oldest === null || grant.id < oldest.grant.id)) oldest = this.allowanceBy(grant) ?? oldest;
    }
    return oldest;
  }

  private allowanceBy(grant: Grant): Allowance | undefined {
    if (!this.allowances.has(grant) && this.subjectKeys.has(subjectKey(grant.subject))) {
      this.allowances.set(grant, allowBy(grant, this.principal));
    }
    return this.allowances.get(grant);
  }
}

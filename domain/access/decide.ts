import { narrowingAllows } from '../tokens/narrowing.ts';
import type { AccessPolicy } from './access-policy.ts';
import type { Grant } from './grant.ts';
import type { Decision, Question } from './permission-validator.ts';
import type { Principal } from './principal.ts';
import { covers, describeScope } from './scope.ts';
import { anchorOf, anchorsFor } from './scope-keys.ts';
import { subjectKey } from './subject.ts';

const deny = (reason: string): Decision => ({ allowed: false, reason, grant: null });

function allowBy(grant: Grant, principal: Principal): Decision {
  const through = grant.subject.kind === 'group' ? ` through the group ${grant.subject.name}` : '';
  const reason = `${principal.userId} holds ${grant.role} on ${describeScope(grant.scope)}${through}.`;
  return { allowed: true, reason, grant };
}

/** One principal's live grants, arranged to answer many questions. Every decision in Gatehouse is made here. */
export class Holdings {
  private readonly byAnchor = new Map<string, Grant[]>();

  /** Grants of other subjects are ignored. */
  constructor(
    private readonly policy: AccessPolicy,
    private readonly principal: Principal,
    grants: readonly Grant[],
  ) {
    const subjects = new Set(principal.subjectKeys);
    for (const grant of grants) {
      if (!subjects.has(subjectKey(grant.subject))) continue;
      const anchor = anchorOf(grant.scope);
      const siblings = this.byAnchor.get(anchor);
      if (siblings) siblings.push(grant);
      else this.byAnchor.set(anchor, [grant]);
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
    const grant = this.oldestGrantFor(question);
    if (grant) return allowBy(grant, this.principal);
    return deny(`${userId} holds no role with ${permission} on ${describeScope(on)}.`);
  }

  // The oldest, so that the reason does not depend on the order in which a store returns rows.
  private oldestGrantFor({ permission, on }: Question): Grant | null {
    let oldest: Grant | null = null;
    for (const anchor of anchorsFor(on)) {
      for (const grant of this.byAnchor.get(anchor) ?? []) {
        const applies = this.policy.roleIncludes(grant.role, permission) && covers(grant.scope, on);
        if (applies && (oldest === null || grant.id < oldest.id)) oldest = grant;
      }
    }
    return oldest;
  }
}

import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { Grant } from '../../domain/access/grant.ts';
import { hasOwnDimensions, isPortalScope, PORTAL_PERMISSIONS } from '../../domain/access/portal-roles.ts';
import { isForPortalPolicy } from '../../domain/access/question.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { refusal } from '../../domain/errors.ts';

/** What a report is about, as a caller gave it. */
export interface Topic {
  readonly on: unknown;
  /** Left out, any. */
  readonly permission?: string | undefined;
}

/** A topic as the policies of one time read it. */
export interface Selection {
  readonly on: Scope;
  /** Of a grant that reaches into the scope. The policy knows its portal. */
  isWanted(grant: Grant, policy: AccessPolicy): boolean;
  /** The permissions on a super admin's line. Null if they have no line. */
  readonly ofSuperAdmin: readonly string[] | null;
}

/** `asked` knows the portal that the scope names. Throws for a scope or a permission that it does not have. */
export function selectionOf(asked: AccessPolicy, topic: Topic): Selection {
  const on = asked.scope(topic.on);
  const isEverything = Object.keys(on).length === 0;
  const portalPolicy = asked.portalPolicyOf(on);
  // What a super admin may do in a portal that has a policy is far from everything.
  const ofSuperAdmin = portalPolicy ? PORTAL_PERMISSIONS : [];
  if (topic.permission === undefined) {
    return {
      on,
      isWanted: ({ role }, policy) => isEverything || !policy.findRole(role)?.global,
      ofSuperAdmin: isPortalScope(on) && hasOwnDimensions(on) ? null : ofSuperAdmin,
    };
  }
  const question = { permission: asked.permission(topic.permission, on), on };
  if (!isEverything && !asked.isMeaningful(question)) throw refusal('portalPermissionMismatch');
  return {
    on,
    isWanted: ({ role }) => asked.roleGives(role, question, true),
    ofSuperAdmin: isForPortalPolicy(question) ? null : ofSuperAdmin,
  };
}

import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { Grant } from '../../domain/access/grant.ts';
import type { GrantRepository } from '../../domain/access/grant-repository.ts';
import type { PermissionValidator } from '../../domain/access/permission-validator.ts';
import type { Principal } from '../../domain/access/principal.ts';
import { EVERYWHERE, intersect, type Scope } from '../../domain/access/scope.ts';
import type { Clock } from '../../domain/system.ts';
import { compareText } from '../../domain/text.ts';

/** Some permissions in one scope, and the grant that gives them: none for a super admin. */
export interface Entitlement {
  readonly permissions: readonly string[];
  readonly scope: Scope;
  readonly grant: Grant | null;
}

/** What a principal may do. Each line is put to the `PermissionValidator`, so the list cannot disagree with a check. */
export class Entitlements {
  constructor(
    private readonly policy: AccessPolicy,
    private readonly grants: GrantRepository,
    private readonly validator: PermissionValidator,
    private readonly clock: Clock,
  ) {}

  async of(principal: Principal): Promise<Entitlement[]> {
    const candidates = (await this.candidates(principal)).flatMap((candidate) => {
      const scope = intersect(candidate.scope, principal.narrowing?.scope ?? EVERYWHERE);
      return scope ? { ...candidate, scope } : [];
    });
    const questions = candidates.flatMap((it) => it.permissions.map((permission) => ({ permission, on: it.scope })));
    const decisions = await this.validator.decide(principal, questions);
    let next = 0;
    return candidates
      .map((it) => ({ ...it, permissions: it.permissions.filter(() => decisions[next++]?.allowed) }))
      .filter((it) => it.permissions.length > 0);
  }

  private async candidates(principal: Principal): Promise<Entitlement[]> {
    if (principal.isSuperAdmin)
      return [{ permissions: this.policy.definition.permissions, scope: EVERYWHERE, grant: null }];
    const grants = await this.grants.findHeldBy(principal.subjectKeys, this.clock.now());
    // A scope with a dimension that the policy has dropped covers no resource.
    const dimensions = this.policy.definition.dimensions.map((dimension) => dimension.name);
    return grants
      .filter((grant) => Object.keys(grant.scope).every((name) => dimensions.includes(name)))
      .sort((a, b) => compareText(a.id, b.id))
      .map((grant) => ({
        permissions: this.policy.findRole(grant.role)?.permissions ?? [],
        scope: grant.scope,
        grant,
      }));
  }
}

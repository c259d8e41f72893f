import type { Grant } from '../../domain/access/grant.ts';
import { isPortalScope, PORTAL_PERMISSIONS } from '../../domain/access/portal-roles.ts';
import type { Principal } from '../../domain/access/principal.ts';
import type { Question } from '../../domain/access/question.ts';
import { EVERYWHERE, intersect, type Scope } from '../../domain/access/scope.ts';
import { type Page, type PageRequest, slicePage } from '../../domain/paging.ts';
import type { CoreNeeds } from '../use-case/environment.ts';

/** Some permissions in one scope, and the grant that gives them: none for a super admin. */
export interface Entitlement {
  readonly permissions: readonly string[];
  readonly scope: Scope;
  readonly grant: Grant | null;
}

/** What a principal may do. Each line is put to the `PermissionValidator`, so the list cannot disagree with a check. */
export class Entitlements {
  constructor(private readonly deps: CoreNeeds<'accessPolicy' | 'grants' | 'validator' | 'clock' | 'scheduler'>) {}

  /** In the order of the grants. It reads and decides little more than the page needs. */
  async page(principal: Principal, page: PageRequest): Promise<Page<Entitlement>> {
    if (principal.isSuperAdmin) return slicePage(await this.allowed(principal, this.everything(principal)), page);
    const filter = { subjectKeys: principal.subjectKeys };
    const needed = page.offset + page.limit + 1;
    for (let limit = needed; ; limit *= 4) {
      const { items, hasMore } = await this.deps.grants.list(filter, { offset: 0, limit }, this.deps.clock.now());
      const allowed = await this.allowed(principal, await this.candidatesOf(principal, items));
      if (!hasMore || allowed.length >= needed) return slicePage(allowed, page);
    }
  }

  /** What the principal's grants suggest, in any order and as yet undecided. */
  async candidates(principal: Principal): Promise<Entitlement[]> {
    if (principal.isSuperAdmin) return this.everything(principal);
    return this.candidatesOf(
      principal,
      await this.deps.grants.findHeldBy(principal.subjectKeys, this.deps.clock.now()),
    );
  }

  /** The part of the candidates that the validator allows. */
  async allowed(principal: Principal, candidates: readonly Entitlement[]): Promise<Entitlement[]> {
    const questions: Question[] = [];
    await this.deps.scheduler.map(candidates, ({ permissions, scope }) => {
      for (const permission of permissions) questions.push({ permission, on: scope });
    });
    const decisions = await this.deps.validator.decide(principal, questions);
    let next = 0;
    const decided = await this.deps.scheduler.map(candidates, ({ permissions, scope, grant }) => {
      return { permissions: permissions.filter(() => decisions[next++]?.allowed), scope, grant };
    });
    return decided.filter(({ permissions }) => permissions.length > 0);
  }

  private everything({ narrowing }: Principal): Entitlement[] {
    const scope = narrowing?.scope ?? EVERYWHERE;
    const permissions = isPortalScope(scope) ? PORTAL_PERMISSIONS : this.deps.accessPolicy.definition.permissions;
    return [{ permissions, scope, grant: null }];
  }

  private async candidatesOf({ narrowing }: Principal, grants: readonly Grant[]): Promise<Entitlement[]> {
    const candidates = await this.deps.scheduler.map(grants, (grant) => {
      const scope = narrowing ? intersect(grant.scope, narrowing.scope) : grant.scope;
      const permissions = this.deps.accessPolicy.findRole(grant.role)?.permissions ?? [];
      const isMeaningful =
        scope && this.deps.accessPolicy.isMeaningful({ permission: permissions[0] ?? '', on: scope });
      return isMeaningful && this.deps.accessPolicy.hasDimensionsOf(grant.scope) ? { permissions, scope, grant } : null;
    });
    return candidates.filter((candidate) => candidate !== null);
  }
}

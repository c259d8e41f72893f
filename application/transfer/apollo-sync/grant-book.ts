import type { Grant, RoleInScope } from '../../../domain/access/grant.ts';
import type { Scope } from '../../../domain/access/scope.ts';
import { coveringScopeKeys, scopeKey } from '../../../domain/access/scope-keys.ts';
import { addTo } from '../../../domain/lists.ts';
import type { Subject } from '../../../domain/subject.ts';

/** The grants as a plan sees them: those of the store, with what the plan adopts and revokes. */
export class GrantBook {
  private readonly byScope = new Map<string, Grant[]>();
  private readonly byHolder = new Map<string, Grant[]>();
  private readonly removed = new Set<Grant>();

  add(grant: Grant): void {
    addTo(this.byScope, scopeKey(grant.scope), grant);
    addTo(this.byHolder, grant.subject.uid, grant);
  }

  remove(grant: Grant): void {
    this.removed.add(grant);
  }

  /** Expired ones too. */
  *all(): Iterable<Grant> {
    for (const grants of this.byScope.values()) yield* this.present(grants);
  }

  exact({ uid }: Subject, { role, scope }: RoleInScope): Grant | undefined {
    const key = scopeKey(scope);
    const [ofScope, ofHolder] = [this.byScope.get(key) ?? [], this.byHolder.get(uid) ?? []];
    return (ofScope.length < ofHolder.length ? ofScope : ofHolder).find(
      (it) => it.subject.uid === uid && it.role === role && !this.removed.has(it) && scopeKey(it.scope) === key,
    );
  }

  covering(scope: Scope): Grant[] {
    return this.present(coveringScopeKeys(scope).flatMap((key) => this.byScope.get(key) ?? []));
  }

  private present(grants: readonly Grant[]): Grant[] {
    return grants.filter((grant) => !this.removed.has(grant));
  }
}

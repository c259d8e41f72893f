import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import { covers, type Scope } from '../../domain/access/scope.ts';
import { scopeDeleted } from '../../domain/facts/known-facts.ts';
import type { Clock } from '../../domain/system.ts';
import type { Call } from '../call.ts';
import type { Facts } from '../facts/facts.ts';
import type { TokenManager } from '../tokens/token-manager.ts';

/** Requests and narrowed tokens name an app, a portal or an area, and must not reach the next one of that name. */
export class RetiredNames {
  constructor(
    private readonly policy: AccessPolicy,
    private readonly facts: Facts,
    private readonly tokens: TokenManager,
    private readonly clock: Clock,
  ) {}

  /** Call it before the name is free. Whether it ended any token. */
  async retire(scope: Scope, call: Call): Promise<boolean> {
    if (!this.policy.resourceOf(scope)) return false;
    await this.voidRequests(scope);
    return this.tokens.revokeWhere(({ narrowing }) => narrowing !== null && covers(scope, narrowing.scope), call);
  }

  /** None that has been made within the scope so far can be approved. */
  async voidRequests(scope: Scope): Promise<void> {
    const resource = this.policy.resourceOf(scope);
    if (resource) await this.facts.note([scopeDeleted(resource, scope, this.clock.now())]);
  }
}

import { covers, type Scope } from '../../domain/access/scope.ts';
import { scopeDeleted } from '../../domain/facts/known-facts.ts';
import type { TokenManager } from '../credentials/token-manager.ts';
import type { FactManager } from '../facts/fact-manager.ts';
import type { Call } from '../use-case/call.ts';
import type { CoreNeeds } from '../use-case/environment.ts';

interface Deps extends CoreNeeds<'accessPolicy' | 'clock'> {
  factManager: FactManager;
  tokenManager: TokenManager;
}

/** Requests and narrowed tokens name an app, a portal or an area, and must not reach the next one of that name. */
export class RetiredNames {
  constructor(private readonly deps: Deps) {}

  /** Call it before the name is free. Whether it ended any token. */
  async retire(scope: Scope, call: Call): Promise<boolean> {
    if (!this.deps.accessPolicy.resourceOf(scope)) return false;
    await this.voidRequests(scope);
    return this.deps.tokenManager.revokeWhere(
      ({ narrowing }) => narrowing !== null && covers(scope, narrowing.scope),
      call,
    );
  }

  /** None that has been made within the scope so far can be approved. */
  async voidRequests(scope: Scope): Promise<void> {
    const resource = this.deps.accessPolicy.resourceOf(scope);
    if (resource) await this.deps.factManager.note([scopeDeleted(resource, scope, this.deps.clock.now())]);
  }
}

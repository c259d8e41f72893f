import { PORTAL } from '../../domain/access/portal-roles.ts';
import { resourceDeletionEvent } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { onDuty } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { resourceScope } from './resource-scope.ts';

interface Input {
  readonly scope: unknown;
}

type Deps = Needs<'accessPolicy' | 'resources' | 'grantManager' | 'retiredNames' | 'auditTrail'>;

/** Ends every grant and narrowed token within the scope. If the scope is a whole resource, its name is then free again. */
export class DeleteResource implements UseCase<Input, boolean> {
  readonly policy = onDuty('configure');

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<boolean> {
    const { dimension, value, scope, isWhole } = resourceScope(this.deps.accessPolicy, input.scope);
    return this.deps.auditTrail.change(call, [resourceDeletionEvent(value, scope)], async () => {
      const hadGrants = await this.deps.grantManager.revokeAll({ within: scope, without: PORTAL }, call);
      const hadTokens = await this.deps.retiredNames.retire(scope, call);
      const wasRegistered = isWhole && (await this.deps.resources.remove(dimension, value));
      return hadGrants || hadTokens || wasRegistered;
    });
  }
}

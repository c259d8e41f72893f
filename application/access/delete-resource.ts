import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { ResourceRepository } from '../../domain/access/resource.ts';
import type { AuditEvent, AuditTrail } from '../audit/audit-trail.ts';
import type { Call } from '../call.ts';
import { superAdmin } from '../policies.ts';
import type { UseCase } from '../use-case.ts';
import type { GrantManager } from './grant-manager.ts';
import { resourceScope } from './resource-scope.ts';
import type { RetiredNames } from './retired-names.ts';

interface Input {
  readonly scope: unknown;
}

/** Ends every grant and narrowed token within the scope. If the scope is a whole resource, its name is then free again. */
export class DeleteResource implements UseCase<Input, boolean> {
  readonly policy = superAdmin;

  constructor(
    private readonly accessPolicy: AccessPolicy,
    private readonly resources: ResourceRepository,
    private readonly grants: GrantManager,
    private readonly names: RetiredNames,
    private readonly audit: AuditTrail,
  ) {}

  async run(input: Input, call: Call): Promise<boolean> {
    const { dimension, value, scope, isWhole } = resourceScope(this.accessPolicy, input.scope);
    const event: AuditEvent = { kind: 'resource.deleted', targetType: 'resource', target: value, before: { scope } };
    return this.audit.change(call, [event], async () => {
      const hadGrants = await this.grants.revokeAll({ within: scope }, call);
      const hadTokens = await this.names.retire(scope, call);
      const wasRegistered = isWhole && (await this.resources.remove(dimension, value));
      return hadGrants || hadTokens || wasRegistered;
    });
  }
}

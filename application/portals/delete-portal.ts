import { portalScope } from '../../domain/access/portal-roles.ts';
import type { PortalRepository } from '../../domain/portals/portal-repository.ts';
import type { GrantManager } from '../access/grant-manager.ts';
import type { RetiredNames } from '../access/retired-names.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { portalEvent, portalSnapshot } from '../audit/events.ts';
import type { Call } from '../call.ts';
import { superAdmin } from '../policies.ts';
import type { UseCase } from '../use-case.ts';

interface Input {
  readonly name: string;
}

/** Its grants end with it, and so do the tokens that are narrowed to it. */
export class DeletePortal implements UseCase<Input, boolean> {
  readonly policy = superAdmin;

  constructor(
    private readonly portals: PortalRepository,
    private readonly grants: GrantManager,
    private readonly names: RetiredNames,
    private readonly audit: AuditTrail,
  ) {}

  async run({ name }: Input, call: Call): Promise<boolean> {
    const portal = await this.portals.findByName(name.trim());
    if (!portal) return false;
    await this.grants.revokeAll({ within: portalScope(portal.name) }, call);
    await this.names.retire(portalScope(portal.name), call);
    const event = portalEvent('portal.deleted', portal, { before: portalSnapshot(portal) });
    return this.audit.change(call, [event], () => this.portals.remove(portal.uid));
  }
}

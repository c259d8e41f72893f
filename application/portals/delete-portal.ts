import { portalScope } from '../../domain/access/portal-roles.ts';
import type { GrantManager } from '../access/grant-manager.ts';
import type { RetiredNames } from '../access/retired-names.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { portalEvent, portalSnapshot } from '../audit/events.ts';
import type { Call } from '../use-case/call.ts';
import type { Needs } from '../use-case/needs.ts';
import { superAdmin } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly name: string;
}

interface Deps extends Needs<'portals'> {
  grantManager: GrantManager;
  retiredNames: RetiredNames;
  auditTrail: AuditTrail;
}

/** Its grants end with it, and so do the tokens that are narrowed to it. */
export class DeletePortal implements UseCase<Input, boolean> {
  readonly policy = superAdmin;

  constructor(private readonly deps: Deps) {}

  async run({ name }: Input, call: Call): Promise<boolean> {
    const portal = await this.deps.portals.findByName(name.trim());
    if (!portal) return false;
    await this.deps.grantManager.revokeAll({ within: portalScope(portal.name) }, call);
    await this.deps.retiredNames.retire(portalScope(portal.name), call);
    const event = portalEvent('portal.deleted', portal, { before: portalSnapshot(portal) });
    return this.deps.auditTrail.change(call, [event], () => this.deps.portals.remove(portal.uid));
  }
}

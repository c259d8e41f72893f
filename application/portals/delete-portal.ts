import { portalScope } from '../../domain/access/portal-roles.ts';
import { portalEvent, portalSnapshot } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { onDuty } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly name: string;
}

/** Its grants end with it, and so do the tokens that are narrowed to it. */
export class DeletePortal implements UseCase<Input, boolean> {
  readonly policy = onDuty('configure');

  constructor(
    private readonly deps: Needs<
      | 'portals'
      | 'secretUses'
      | 'grantManager'
      | 'retiredNames'
      | 'auditTrail'
      | 'signInChecks'
      | 'policyRecords'
      | 'historyRecorder'
    >,
  ) {}

  async run({ name }: Input, call: Call): Promise<boolean> {
    const portal = await this.deps.portals.findByName(name.trim());
    if (!portal) return false;
    await this.deps.grantManager.revokeAll({ within: portalScope(portal.name) }, call);
    await this.deps.retiredNames.retire(portalScope(portal.name), call);
    await this.deps.secretUses.forget(portal.uid);
    const event = portalEvent('portal.deleted', portal, { before: portalSnapshot(portal) });
    const policies = await this.deps.policyRecords.listOf(portal.uid);
    const { policyId } = (policies.length > 0 && (await this.deps.portals.findByUid(portal.uid))) || portal;
    const inForce = policies.find(({ id }) => id === policyId);
    if (inForce) await this.deps.historyRecorder.keepPolicy(inForce.portal, inForce);
    const isRemoved = await this.deps.signInChecks.around({ portalUid: portal.uid }, () =>
      this.deps.auditTrail.change(call, [event], () => this.deps.portals.remove(portal.uid)),
    );
    if (policies.length > 0) await this.deps.policyRecords.remove(policies.map(({ id }) => id));
    return isRemoved;
  }
}

import type { PolicyRecord } from '../../domain/access/policy-record.ts';
import type { Snapshot } from '../../domain/audit/audit-entry.ts';
import { refusal } from '../../domain/errors.ts';
import type { Portal } from '../../domain/portals/portal.ts';
import { portalEvent } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';

const snapshotOf = ({ definition }: PolicyRecord): Snapshot => JSON.parse(JSON.stringify({ policy: definition }));

/** Puts a policy in force, by one write to its portal. */
export class PolicyWriter {
  constructor(
    private readonly deps: Needs<'portals' | 'policyRecords' | 'historyRecorder' | 'auditTrail' | 'signInChecks'>,
  ) {}

  /** False if the portal has changed meanwhile, or if `mayGoOn` says no at the last moment. */
  async replace(
    portal: Portal,
    { before, after }: { before: PolicyRecord | null; after: PolicyRecord },
    mayGoOn: () => Promise<boolean>,
    call: Call,
  ): Promise<boolean> {
    const { portals, policyRecords, historyRecorder, auditTrail, signInChecks } = this.deps;
    const change = { ...(before && { before: snapshotOf(before) }), after: snapshotOf(after) };
    const write = async (): Promise<boolean> => {
      await policyRecords.insert([after]);
      if (!(await mayGoOn())) return false;
      // History must not be told that a policy has lasted until now if another save has replaced it meanwhile.
      if ((await portals.findByUid(portal.uid))?.version !== portal.version) return false;
      await historyRecorder.keepPolicy(after.portal, before);
      if (!(await portals.update({ ...portal, policyId: after.id, version: after.portalVersion }))) return false;
      // A repository that was written for an earlier release may drop the field.
      const stored = await portals.findByUid(portal.uid);
      if (stored && stored.policyId === undefined) throw refusal('ownPortalRepository');
      return true;
    };
    const isStored = await signInChecks.around({ portalUid: portal.uid }, () =>
      auditTrail.change(call, [portalEvent('portal.policy_saved', portal, change)], write),
    );
    await policyRecords.remove(isStored ? await this.supersededBy(after, before) : [after.id]);
    return isStored;
  }

  /** For one that has no roles left. False if the portal has changed meanwhile. */
  remove(portal: Portal, before: PolicyRecord, call: Call): Promise<boolean> {
    const { policyId: _, ...bare } = portal;
    const event = portalEvent('portal.policy_saved', portal, { before: snapshotOf(before), after: { policy: null } });
    return this.deps.signInChecks.around({ portalUid: portal.uid }, () =>
      this.deps.auditTrail.change(call, [event], async () => {
        await this.deps.historyRecorder.keepPolicy(before.portal, before);
        return this.deps.portals.update({ ...bare, version: portal.version + 1 });
      }),
    );
  }

  /** The one before stays, for a request that has just read the portal. */
  private async supersededBy(after: PolicyRecord, before: PolicyRecord | null): Promise<string[]> {
    return (await this.deps.policyRecords.listOf(after.portalUid))
      .filter(({ id, portalVersion }) => portalVersion <= after.portalVersion && id !== after.id && id !== before?.id)
      .map(({ id }) => id);
  }
}

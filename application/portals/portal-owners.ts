import type { Grant } from '../../domain/access/grant.ts';
import { OWNER_ROLE, PORTAL, portalScope } from '../../domain/access/portal-roles.ts';
import { groupBy } from '../../domain/lists.ts';
import { MAX_OWNERS, MAX_PORTALS } from '../../domain/portals/portal.ts';
import { type Subject, subjectKey } from '../../domain/subject.ts';
import { fold } from '../../domain/text.ts';
import type { Needs } from '../needs.ts';
import { batched } from '../support/batching.ts';
import type { Call } from '../use-case/call.ts';

/** A portal's owners are those who hold the role of owner on it. */
export class PortalOwners {
  private readonly byPortal = batched(async ([first = '', ...others]: string[]): Promise<Map<string, Grant[]>> => {
    const within = others.every((name) => name === first) ? portalScope(first) : undefined;
    const page = { offset: 0, limit: MAX_PORTALS * MAX_OWNERS };
    const { items } = await this.deps.grants.list({ within, role: OWNER_ROLE }, page, this.deps.clock.now());
    return groupBy(items, ({ scope }) => scope[PORTAL] ?? '');
  });

  constructor(private readonly deps: Needs<'grants' | 'clock' | 'grantManager'>) {}

  async of(portal: string): Promise<Subject[]> {
    return (await this.grantsOn(portal)).map((grant) => grant.subject);
  }

  async are(portal: string, owners: readonly Subject[]): Promise<boolean> {
    const [present, wanted] = [await this.of(portal), new Set(owners.map(subjectKey))];
    return present.length === wanted.size && present.every((owner) => wanted.has(subjectKey(owner)));
  }

  async set(portal: string, owners: readonly Subject[], call: Call): Promise<void> {
    const wanted = new Set(owners.map(subjectKey));
    const former = (await this.grantsOn(portal)).filter(({ subject }) => !wanted.has(subjectKey(subject)));
    if (former.length > 0) await this.deps.grantManager.revoke(former, call);
    for (const subject of owners) {
      await this.deps.grantManager.give(
        { subject, role: OWNER_ROLE, scope: portalScope(portal), expiresAt: null },
        call,
      );
    }
  }

  private async grantsOn(portal: string): Promise<Grant[]> {
    return (await this.byPortal(portal)).get(fold(portal)) ?? [];
  }
}

import type { Grant } from '../../domain/access/grant.ts';
import type { GrantFilter, GrantRepository } from '../../domain/access/grant-repository.ts';
import { type Subject, subjectKey } from '../../domain/access/subject.ts';
import { isLive } from '../../domain/collection.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import type { Clock, Secrets } from '../../domain/system.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { grantSnapshot, subjectEvent } from '../audit/events.ts';
import { type Call, callerOf } from '../call.ts';
import { untilUncontested } from '../retry.ts';

export type GrantTerms = Pick<Grant, 'subject' | 'role' | 'scope' | 'expiresAt'>;

/** Writes grants, each with its audit entry. */
export class GrantManager {
  constructor(
    private readonly grants: GrantRepository,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
    private readonly secrets: Secrets,
  ) {}

  /** Giving a grant again leaves one grant, with the expiry last given. */
  give(terms: GrantTerms, call: Call): Promise<Grant> {
    return untilUncontested(async () => {
      const held = await this.grants.findExact(subjectKey(terms.subject), terms.role, terms.scope);
      if (held && isLive(held, this.clock.now())) return this.renew(held, terms.expiresAt, call);
      // An expired grant is over, whether or not it has been swept away yet.
      if (held) await this.grants.remove([held.id]);
      return this.create(terms, call);
    });
  }

  async revoke(grants: readonly Grant[], call: Call): Promise<boolean> {
    const events = grants.map((it) => subjectEvent('grant.revoked', it.subject, { before: grantSnapshot(it) }));
    return this.audit.change(call, events, async () => (await this.grants.remove(grants.map((it) => it.id))) > 0);
  }

  /** Whether there were any. */
  async revokeAll(filter: GrantFilter, call: Call): Promise<boolean> {
    for (let found = false; ; found = true) {
      const { items } = await this.grants.list(filter, { offset: 0, limit: MAX_PAGE_SIZE }, this.clock.now());
      if (items.length === 0) return found;
      await this.revoke(items, call);
    }
  }

  revokeAllOf(subject: Subject, call: Call): Promise<boolean> {
    return this.revokeAll({ subjectKeys: [subjectKey(subject)] }, call);
  }

  private async create(terms: GrantTerms, call: Call): Promise<Grant | null> {
    const grant = { ...terms, id: this.secrets.newId(), createdAt: this.clock.now(), createdBy: callerOf(call).userId };
    const event = subjectEvent('grant.created', grant.subject, { after: grantSnapshot(grant) });
    const isStored = await this.audit.insertOne(call, this.grants, grant, event);
    return isStored ? grant : null;
  }

  private async renew(held: Grant, expiresAt: number | null, call: Call): Promise<Grant | null> {
    if (held.expiresAt === expiresAt) return held;
    const grant = { ...held, expiresAt };
    const change = { before: grantSnapshot(held), after: grantSnapshot(grant) };
    const event = subjectEvent('grant.updated', held.subject, change);
    return (await this.audit.change(call, [event], () => this.grants.setExpiry(held.id, expiresAt))) ? grant : null;
  }
}

import type { Amendment, Grant } from '../../domain/access/grant.ts';
import { endOf } from '../../domain/access/grant.ts';
import type { GrantFilter } from '../../domain/access/grant-repository.ts';
import { isLive } from '../../domain/collection.ts';
import { forbidden } from '../../domain/errors.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import { type Subject, subjectKey } from '../../domain/subject.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { grantSnapshot, subjectEvent } from '../audit/events.ts';
import { factsOfEnding } from '../facts/changes.ts';
import type { FactManager } from '../facts/fact-manager.ts';
import type { HistoryRecorder } from '../history/history-recorder.ts';
import { untilUncontested } from '../support/retry.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { Needs } from '../use-case/needs.ts';
import type { DependentGrants } from './lending/dependent-grants.ts';

export type NewGrant = Pick<Grant, 'subject' | 'role' | 'scope' | 'expiresAt' | 'reason' | 'requestId'>;

interface Deps extends Needs<'accessPolicy' | 'grants' | 'clock' | 'secrets'> {
  dependentGrants: DependentGrants;
  historyRecorder: HistoryRecorder;
  factManager: FactManager;
  auditTrail: AuditTrail;
}

/** Writes grants, each with its audit entry. */
export class GrantManager {
  constructor(private readonly deps: Deps) {}

  /** Giving a grant again leaves one grant, with the expiry last given. */
  give(terms: NewGrant, call: Call): Promise<Grant> {
    return this.put(terms, call, () => true);
  }

  /** As `give`, but a grant that lasts as long already stays as it is. */
  giveAtLeast(terms: NewGrant, call: Call): Promise<Grant> {
    return this.put(terms, call, (held) => endOf(held) < endOf(terms));
  }

  async revoke(grants: readonly Grant[], call: Call, snapshotOf = grantSnapshot): Promise<boolean> {
    await this.noteEnding('grantRevoked', grants, call);
    const events = grants.map((it) => subjectEvent('grant.revoked', it.subject, { before: snapshotOf(it) }));
    return this.withDependents(grants, 0, call, () =>
      this.deps.auditTrail.change(call, events, () => this.remove(grants)),
    );
  }

  /**
   * For a write that ends grants at `until`. What rests on them is cut before it, so that a crash leaves less access, and
   * again after it, for what was given meanwhile.
   */
  private async withDependents<T>(
    grants: readonly Grant[],
    until: number,
    call: Call,
    write: () => Promise<T>,
  ): Promise<T> {
    const cutAll = async (): Promise<void> => {
      for (const grant of grants.filter(({ requestId }) => requestId)) {
        for (const dependent of await this.deps.dependentGrants.of(grant)) {
          if (endOf(dependent) > until && !grants.some(({ id }) => id === dependent.id))
            await this.cut(dependent, until, call);
        }
      }
    };
    await cutAll();
    const result = await write();
    await cutAll();
    return result;
  }

  /** With no audit entry: for expired grants. Whether any was there. */
  async remove(grants: readonly Grant[]): Promise<boolean> {
    await this.deps.historyRecorder.keepGrants(grants);
    return (await this.deps.grants.remove(grants.map((it) => it.id))) > 0;
  }

  /** Whether there were any. */
  async revokeAll(filter: GrantFilter, call: Call): Promise<boolean> {
    for (let found = false; ; found = true) {
      const { items } = await this.deps.grants.list(filter, { offset: 0, limit: MAX_PAGE_SIZE }, this.deps.clock.now());
      if (items.length === 0) return found;
      await this.revoke(items, call);
    }
  }

  revokeAllOf(subject: Subject, call: Call): Promise<boolean> {
    return this.revokeAll({ subjectKeys: [subjectKey(subject)] }, call);
  }

  private noteEnding(change: 'grantRevoked' | 'grantChanged', grants: readonly Grant[], call: Call): Promise<void> {
    const [{ userId }, now] = [callerOf(call), this.deps.clock.now()];
    return this.deps.factManager.note(
      grants.flatMap((grant) => factsOfEnding(this.deps.accessPolicy, change, grant, userId, now)),
    );
  }

  private async cut(dependent: Grant, until: number, call: Call): Promise<void> {
    const approval = await this.deps.dependentGrants.approvalBehind(dependent);
    const terms = { ...dependent, ...(approval && endOf(approval) > until ? approval : { expiresAt: until }) };
    await (isLive(terms, this.deps.clock.now()) ? this.renew(dependent, terms, call) : this.revoke([dependent], call));
  }

  private async put(terms: NewGrant, call: Call, replaces: (held: Grant) => boolean): Promise<Grant> {
    const grant = await untilUncontested(async () => {
      const held = await this.deps.grants.findExact(subjectKey(terms.subject), terms.role, terms.scope);
      if (held && isLive(held, this.deps.clock.now())) return replaces(held) ? this.renew(held, terms, call) : held;
      // An expired grant is over, whether or not it has been swept away yet.
      if (held) await this.remove([held]);
      return this.create(terms, call);
    });
    if (
      !terms.requestId ||
      grant.requestId !== terms.requestId ||
      !(await this.deps.dependentGrants.isUnfounded(grant))
    )
      return grant;
    await this.revoke([grant], call);
    throw forbidden('Your right to do this has just ended.');
  }

  private async create({ reason, requestId, ...terms }: NewGrant, call: Call): Promise<Grant | null> {
    const grant = {
      ...terms,
      ...(reason && { reason }),
      ...(requestId && { requestId }),
      id: this.deps.secrets.newId(),
      createdAt: this.deps.clock.now(),
      createdBy: callerOf(call).userId,
    };
    const event = subjectEvent('grant.created', grant.subject, { after: grantSnapshot(grant) });
    const isStored = await this.deps.auditTrail.insertOne(call, this.deps.grants, grant, event);
    return isStored ? grant : null;
  }

  private async renew(held: Grant, terms: NewGrant, call: Call): Promise<Grant | null> {
    // Whoever makes it last longer gives it anew, and no longer for the earlier request or reason.
    const { reason = null, requestId = null } = endOf(terms) > endOf(held) ? {} : held;
    const amendment: Amendment = {
      expiresAt: terms.expiresAt,
      reason: terms.reason ?? reason,
      requestId: terms.requestId ?? requestId,
      renewedBy: callerOf(call).userId,
    };
    if (held.expiresAt === amendment.expiresAt && (held.reason ?? null) === amendment.reason) return held;
    const grant = { ...held, ...amendment };
    await this.noteEnding('grantChanged', [held], call);
    const event = subjectEvent('grant.updated', held.subject, {
      before: grantSnapshot(held),
      after: grantSnapshot(grant),
    });
    const write = () =>
      this.deps.auditTrail.change(call, [event], async () => {
        await this.deps.historyRecorder.keepGrants([held]);
        return this.deps.grants.amend?.(held, amendment) ?? this.deps.grants.setExpiry(held.id, grant.expiresAt);
      });
    const isStored = await this.withDependents(endOf(grant) < endOf(held) ? [held] : [], endOf(grant), call, write);
    return isStored ? grant : null;
  }
}

import type { AuditEntry, Snapshot } from '../../domain/audit/audit-entry.ts';
import type { Collection } from '../../domain/collection.ts';
import { explanationOf, GatehouseError, isRefusal, refusal } from '../../domain/errors.ts';
import { ignoreOutage } from '../../domain/recovery.ts';
import type { Call } from '../use-case/call.ts';
import type { CoreNeeds } from '../use-case/environment.ts';

export interface AuditEvent extends Pick<AuditEntry, 'kind' | 'targetType' | 'target'> {
  readonly before?: Snapshot;
  readonly after?: Snapshot;
}

/** The outcome is known by now, and an outage must not hide it: a rotated token's new secret would be lost. */
const settle = (marking: Promise<void>): Promise<void> => marking.catch(ignoreOutage);

export class AuditTrail {
  constructor(private readonly deps: CoreNeeds<'audit' | 'clock' | 'secrets'>) {}

  /** For what has already happened and changed no access, such as a failed sign-in. */
  async record(call: Call, event: AuditEvent): Promise<void> {
    await this.deps.audit.insert([this.entry(call, event, true)]);
  }

  /**
   * Writes the entries ahead of the change, so that no crash can leave a change without its entry, even in a store with
   * no transactions. `write` answers whether it changed anything.
   */
  async change(call: Call, events: readonly AuditEvent[], write: () => Promise<boolean>): Promise<boolean> {
    if (events.length === 0) return write();
    const entries = events.map((event) => this.entry(call, event, false));
    const ids = entries.map((entry) => entry.id);
    await this.deps.audit.insert(entries);
    const changed = await write().catch(async (error: unknown) => {
      if (isRefusal(error)) await settle(this.deps.audit.discard(ids));
      throw error;
    });
    await settle(changed ? this.deps.audit.confirm(ids) : this.deps.audit.discard(ids));
    return changed;
  }

  /** For work of many writes. If it stops halfway, for whatever reason, its entry stays in the log unconfirmed. */
  async job(call: Call, event: AuditEvent, work: () => Promise<void>): Promise<void> {
    const stopped = (error: unknown): never => {
      if (!(error instanceof GatehouseError)) throw error;
      throw refusal('stoppedHalfway', { cause: explanationOf(error) }, { cause: error });
    };
    await this.change(call, [event], () => work().then(() => true, stopped));
  }

  /** As `change`, for new records, of which the store may skip some. Returns those that it stored. */
  async insert<T extends { readonly uid: string }>(
    call: Call,
    collection: Pick<Collection<T>, 'insert'>,
    records: readonly T[],
    eventOf: (record: T) => AuditEvent,
  ): Promise<T[]> {
    if (records.length === 0) return [];
    // By uid, since a store may hand back copies.
    const entries = new Map(records.map((record) => [record.uid, this.entry(call, eventOf(record), false)]));
    await this.deps.audit.insert([...entries.values()]);
    const stored = await collection.insert(records);
    const isStored = new Set(stored.map((record) => record.uid));
    const idsOf = (some: readonly T[]): string[] => some.flatMap((record) => entries.get(record.uid)?.id ?? []);
    if (stored.length > 0) await settle(this.deps.audit.confirm(idsOf(stored)));
    const skipped = records.filter((record) => !isStored.has(record.uid));
    if (skipped.length > 0) await settle(this.deps.audit.discard(idsOf(skipped)));
    return stored;
  }

  /** False when the record's unique key is taken. */
  insertOne<T>(call: Call, collection: Collection<T>, record: T, event: AuditEvent): Promise<boolean> {
    return this.change(call, [event], async () => (await collection.insert([record])).length > 0);
  }

  private entry(call: Call, event: AuditEvent, confirmed: boolean): AuditEntry {
    const [caller, address] = [call.caller ?? call.unfinished?.caller, call.address];
    return {
      id: this.deps.secrets.newId(),
      at: this.deps.clock.now(),
      kind: event.kind,
      actor: caller?.userId ?? null,
      via: caller?.token ? `token:${caller.token.id}` : (caller?.via ?? null),
      address,
      ...(call.setUp && { setUp: call.setUp }),
      targetType: event.targetType,
      target: event.target,
      before: event.before ?? null,
      after: event.after ?? null,
      confirmed,
    };
  }
}

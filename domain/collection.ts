/** Records that outlive a session, and so can be imported, backed up and restored in bulk. */
export interface Collection<T> {
  /** Stores each record whose unique keys are free, skips the others, and returns the stored ones in the order given. */
  insert(records: readonly T[]): Promise<T[]>;
  /** Every record, expired ones too, in batches and in a stable order, without holding all of them in memory. */
  scan(): AsyncIterable<readonly T[]>;
}

export interface Expiring {
  /** Deletes the records whose `expiresAt` is `now` or earlier, and returns their number. */
  removeExpired(now: number): Promise<number>;
}

export function isLive(record: { readonly expiresAt: number | null }, now: number): boolean {
  return record.expiresAt === null || record.expiresAt > now;
}

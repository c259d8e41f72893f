import type { Expiring } from '../collection.ts';
import type { RecordKind } from '../record-kind.ts';

/** A short-lived record by which the instances agree that a step of a sign-in flow happens once. */
export interface FlowRecord {
  readonly secretHash: string;
  /** Opaque to the store. */
  readonly data: string;
  readonly expiresAt: number;
}

export interface FlowRepository extends Expiring {
  /** False when the hash is already there, which also serves to refuse a replay. */
  insert(flow: FlowRecord): Promise<boolean>;
  /** Removes and returns a live flow. Of several takers, one gets it. */
  take(secretHash: string, now: number): Promise<FlowRecord | null>;
}

export const FLOWS: RecordKind<FlowRecord, FlowRepository> = {
  name: 'flows',
  fields: { secretHash: 'text', data: 'text', expiresAt: 'number' },
  key: ({ secretHash }) => secretHash,
  expires: true,
  isBackedUp: false,
  port: ({ insert, take, removeExpired }) => ({
    insert: async (flow) => (await insert([flow])).length > 0,
    take,
    removeExpired,
  }),
};

/** The same for whatever else must happen once, such as a hand-over or a passkey's challenge. */
export const LEASES: typeof FLOWS = { ...FLOWS, name: 'leases' };

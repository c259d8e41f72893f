import type { Expiring } from '../collection.ts';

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

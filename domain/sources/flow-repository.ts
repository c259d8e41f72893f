import type { Expiring } from '../collection.ts';

/** A sign-in that has gone to an outside provider and may come back to any instance. */
export interface Flow {
  readonly secretHash: string;
  /** Opaque to the store. */
  readonly data: string;
  readonly expiresAt: number;
}

export interface FlowRepository extends Expiring {
  /** False when the hash is already there, which also serves to refuse a replay. */
  insert(flow: Flow): Promise<boolean>;
  /** Removes and returns a live flow. Of several takers, one gets it. */
  take(secretHash: string, now: number): Promise<Flow | null>;
}

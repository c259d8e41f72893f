import type { FlowRepository } from '../../domain/sources/flow-repository.ts';
import type { Clock, Secrets } from '../../domain/system.ts';

type Key = readonly (string | number)[];

/** Short-lived marks in the store, by which the instances agree that something happens once. */
export class Leases {
  constructor(
    private readonly flows: FlowRepository,
    private readonly clock: Clock,
    private readonly secrets: Secrets,
  ) {}

  /** False when the key is held already. */
  acquire(key: Key, lifetimeMs: number, note = ''): Promise<boolean> {
    return this.flows.insert({ secretHash: this.hash(key), data: note, expiresAt: this.clock.now() + lifetimeMs });
  }

  /** Returns the lease's note, or null if there was no lease. */
  async release(key: Key): Promise<string | null> {
    return (await this.flows.take(this.hash(key), this.clock.now()))?.data ?? null;
  }

  /** Only work that succeeds keeps its lease, so a failure can be tried again and a stranger leaves nothing stored. */
  async once<T>(key: Key, lifetimeMs: number, work: () => Promise<T>, repeated: () => Error): Promise<T> {
    if (!(await this.acquire(key, lifetimeMs))) throw repeated();
    try {
      return await work();
    } catch (error) {
      await this.release(key);
      throw error;
    }
  }

  private hash(key: Key): string {
    return this.secrets.digest(JSON.stringify(key));
  }
}

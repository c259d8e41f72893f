import type { CoreNeeds } from '../use-case/environment.ts';

type Key = readonly (string | number)[];

/** Short-lived marks in the store, by which the instances agree that something happens once. */
export class LeaseManager {
  constructor(private readonly deps: CoreNeeds<'leases' | 'clock' | 'secrets'>) {}

  /** False when the key is held already. */
  acquire(key: Key, lifetimeMs: number, note = ''): Promise<boolean> {
    return this.deps.leases.insert({
      secretHash: this.hash(key),
      data: note,
      expiresAt: this.deps.clock.now() + lifetimeMs,
    });
  }

  /** Returns the lease's note, or null if there was no lease. */
  async release(key: Key): Promise<string | null> {
    return (await this.deps.leases.take(this.hash(key), this.deps.clock.now()))?.data ?? null;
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
    return this.deps.secrets.digest(JSON.stringify(key));
  }
}

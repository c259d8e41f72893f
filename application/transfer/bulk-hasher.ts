import { hasCode } from '../../domain/errors.ts';
import type { PasswordHasher } from '../../domain/users/password.ts';

const PAUSE_MS = 1000;
const MAX_PAUSES = 30;

/**
 * Hashes many passwords on the threads that also check sign-ins. However many imports run, each thread has at most one
 * of their passwords, so the queue stays free and a sign-in waits for one hash at most.
 */
export class BulkHasher {
  private readonly lanes: Promise<unknown>[];
  private turn = 0;

  constructor(
    private readonly hasher: PasswordHasher,
    threads: number,
    private readonly pause: (ms: number) => Promise<void>,
  ) {
    this.lanes = Array.from({ length: threads }, () => Promise.resolve());
  }

  /** The hashes in the order of the passwords; none for a password that is not there. */
  hashAll(passwords: readonly (string | undefined)[]): Promise<(string | undefined)[]> {
    const job = { hasFailed: false };
    return Promise.all(passwords.map((password) => (password === undefined ? undefined : this.enqueue(password, job))));
  }

  private enqueue(password: string, job: { hasFailed: boolean }): Promise<string | undefined> {
    const lane = this.turn++ % this.lanes.length;
    const hash = Promise.resolve(this.lanes[lane]).then(() => (job.hasFailed ? undefined : this.patiently(password)));
    this.lanes[lane] = hash.catch(() => {
      job.hasFailed = true;
    });
    return hash;
  }

  // A full queue means a rush of sign-ins, and they go first.
  private async patiently(password: string): Promise<string> {
    for (let pauses = 0; ; pauses++) {
      try {
        return await this.hasher.hash(password);
      } catch (error) {
        if (!hasCode(error, 'UNAVAILABLE') || pauses === MAX_PAUSES) throw error;
      }
      await this.pause(PAUSE_MS);
    }
  }
}

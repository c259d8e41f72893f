import type { Expiring } from '../../domain/collection.ts';
import type { Needs } from '../needs.ts';
import { shellOnly } from '../use-case/policies.ts';
import type { Nothing, UseCase } from '../use-case/use-case.ts';

interface Deps extends Needs<'audit' | 'clock' | 'factMigration'> {
  expiring: readonly Expiring[];
  retentionMs: number;
}

/** Tidies up. An expired record has stopped working already. */
export class RemoveExpired implements UseCase<Nothing, number> {
  readonly writes = 'ifPossible';
  readonly policy = shellOnly;

  constructor(private readonly deps: Deps) {}

  async run(): Promise<number> {
    const now = this.deps.clock.now();
    // Old entries go only once their facts are safe. A full disk can prevent that, and the others still free their space.
    const [migration] = await Promise.allSettled([this.deps.factMigration.finished()]);
    let removed =
      migration.status === 'fulfilled' ? await this.deps.audit.removeBefore(now - this.deps.retentionMs) : 0;
    for (const repository of this.deps.expiring) removed += await repository.removeExpired(now);
    if (migration.status === 'rejected') throw migration.reason;
    return removed;
  }
}

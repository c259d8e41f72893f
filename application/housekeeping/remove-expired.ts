import type { AuditLog } from '../../domain/audit/audit-log.ts';
import type { Expiring } from '../../domain/collection.ts';
import type { Clock } from '../../domain/system.ts';
import type { FactMigration } from '../facts/fact-migration.ts';
import { shellOnly } from '../policies.ts';
import type { Nothing, UseCase } from '../use-case.ts';

/** Tidies up. An expired record has stopped working already. */
export class RemoveExpired implements UseCase<Nothing, number> {
  readonly policy = shellOnly;

  constructor(
    private readonly repositories: readonly Expiring[],
    private readonly log: AuditLog,
    private readonly factMigration: FactMigration,
    private readonly auditRetentionMs: number,
    private readonly clock: Clock,
  ) {}

  async run(): Promise<number> {
    const now = this.clock.now();
    // Old entries go only once their facts are safe. A full disk can prevent that, and the others still free their space.
    const [migration] = await Promise.allSettled([this.factMigration.finished()]);
    let removed = migration.status === 'fulfilled' ? await this.log.removeBefore(now - this.auditRetentionMs) : 0;
    for (const repository of this.repositories) removed += await repository.removeExpired(now);
    if (migration.status === 'rejected') throw migration.reason;
    return removed;
  }
}

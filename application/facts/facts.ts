import type { Fact, FactKind, FactRepository } from '../../domain/facts/fact.ts';
import type { FactMigration } from './fact-migration.ts';

/** Nothing is read before the audit log of an earlier release has given up its facts. */
export class Facts {
  constructor(
    private readonly repository: FactRepository,
    private readonly migration: FactMigration,
  ) {}

  /** Call it ahead of the change, so that a crash leaves less access and not more. */
  async note(facts: readonly Fact[]): Promise<void> {
    if (facts.length > 0) await this.repository.note(facts);
  }

  async find(kind: FactKind, about: readonly string[]): Promise<Fact[]> {
    await this.migration.finished();
    return this.repository.find(kind, about);
  }

  async *scan(): AsyncIterable<readonly Fact[]> {
    await this.migration.finished();
    yield* this.repository.scan();
  }

  /** For an account or a service that is gone. */
  forget(subjectKey: string): Promise<void> {
    return this.repository.removeAbout(subjectKey);
  }
}

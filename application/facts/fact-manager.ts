import type { Fact, FactKind } from '../../domain/facts/fact.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import type { FactMigration } from './fact-migration.ts';

/** Nothing is read before the audit log of an earlier release has given up its facts. */
export class FactManager {
  constructor(private readonly deps: CoreNeeds<'facts'> & { factMigration: FactMigration }) {}

  /** Call it ahead of the change, so that a crash leaves less access and not more. */
  async note(facts: readonly Fact[]): Promise<void> {
    if (facts.length > 0) await this.deps.facts.note(facts);
  }

  async find(kind: FactKind, about: readonly string[]): Promise<Fact[]> {
    await this.deps.factMigration.finished();
    return this.deps.facts.find(kind, about);
  }

  async *scan(): AsyncIterable<readonly Fact[]> {
    await this.deps.factMigration.finished();
    yield* this.deps.facts.scan();
  }

  /** For an account or a service that is gone. */
  forget(subjectKey: string): Promise<void> {
    return this.deps.facts.removeAbout(subjectKey);
  }
}

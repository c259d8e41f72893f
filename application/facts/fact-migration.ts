import type { AuditEntry, AuditKind } from '../../domain/audit/audit-entry.ts';
import type { Bookmark } from '../../domain/bookmark.ts';
import type { Fact } from '../../domain/facts/fact.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import { KINDS_WITH_FACTS, type LoggedFacts } from './logged-facts.ts';

const DONE = { name: 'facts', data: '', version: 0 };

export const marksFactsMigrated = ({ name }: Bookmark): boolean => name === DONE.name;

/**
 * Formats 1 and 2 kept their facts in the audit log alone. This copies them out, once for a store. It can be run again,
 * and by several instances at once.
 */
export class FactMigration {
  private running: Promise<void> | undefined;

  constructor(private readonly deps: CoreNeeds<'audit' | 'facts' | 'bookmarks'> & { loggedFacts: LoggedFacts }) {}

  finished(): Promise<void> {
    this.running ??= this.runUnlessDone().catch((error: unknown) => {
      this.running = undefined;
      throw error;
    });
    return this.running;
  }

  /** It starts nothing, so a command that may not write can ask. */
  async isFinished(): Promise<boolean> {
    return (await this.deps.bookmarks.find(DONE.name)) !== null;
  }

  /** What entries of this kind have yet to give up. It writes nothing. Call it before reading the stored facts. */
  async stillInLog(kind: AuditKind): Promise<Fact[]> {
    if (await this.isFinished()) return [];
    const facts: Fact[] = [];
    for await (const entries of this.pagesOf(kind)) facts.push(...(await this.deps.loggedFacts.factsIn(entries)));
    return facts;
  }

  /** For a restore that has brought an older log into a store on which a server has started already. */
  async repeatIfDone(): Promise<void> {
    if (await this.isFinished()) await this.run();
  }

  private async runUnlessDone(): Promise<void> {
    if (!(await this.isFinished())) await this.run();
  }

  private async run(): Promise<void> {
    for (const kind of KINDS_WITH_FACTS) {
      for await (const entries of this.pagesOf(kind))
        await this.deps.facts.note(await this.deps.loggedFacts.factsIn(entries));
    }
    await this.deps.bookmarks.insert([DONE]);
  }

  /** Each page starts at the time at which the last one ended, since a store counts its way to an offset. */
  private async *pagesOf(kind: AuditKind): AsyncIterable<readonly AuditEntry[]> {
    let [to, offset]: [number | undefined, number] = [undefined, 0];
    for (;;) {
      const { items, hasMore } = await this.deps.audit.search({ kind, to }, { offset, limit: MAX_PAGE_SIZE });
      const last = items.at(-1);
      if (last === undefined) return;
      yield items;
      if (!hasMore) return;
      const nextTo: number = Math.floor(last.at) + 1;
      offset = (nextTo === to ? offset : 0) + items.filter(({ at }) => at < nextTo).length;
      to = nextTo;
    }
  }
}

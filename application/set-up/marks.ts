import { batchesOf, groupBy } from '../../domain/lists.ts';
import { type AppliedSetUp, type ManagedKind, type ManagedMark, markKey } from '../../domain/set-up/managed.ts';
import { fold } from '../../domain/text.ts';
import type { Needs } from '../needs.ts';

type Deps = Needs<'managedMarks' | 'clock' | 'scheduler'>;
export type Marked = Pick<ManagedMark, 'kind' | 'id' | 'name'> & { readonly holder?: string };

const nameKey = ({ kind, name }: Pick<ManagedMark, 'kind' | 'name'>): string => `${kind} ${fold(name)}`;

/** What one set-up manages, and how a run changes that. Any of its marks that the run does not keep is dropped. */
export class Marks {
  private readonly own: ReadonlyMap<string, ManagedMark>;
  private readonly byKind: ReadonlyMap<ManagedKind, readonly ManagedMark[]>;
  private byName: ReadonlyMap<string, ManagedMark> | undefined;
  private readonly others = new Map<string, ManagedMark>();
  private readonly kept = new Set<string>();
  private readonly ahead: ManagedMark[] = [];
  private readonly behind: ManagedMark[] = [];
  readonly run: number;

  constructor(
    private readonly deps: Deps,
    private readonly setUp: string,
    applied: AppliedSetUp | null,
    own: readonly ManagedMark[],
  ) {
    this.own = new Map(own.map((mark) => [markKey(mark), mark]));
    this.byKind = groupBy(own, ({ kind }) => kind);
    this.run = (applied?.finishedRuns ?? 0) + 1;
  }

  ofKind(kind: ManagedKind): readonly ManagedMark[] {
    return this.byKind.get(kind) ?? [];
  }

  mine(kind: ManagedKind, id: string): ManagedMark | undefined {
    return this.own.get(markKey({ kind, id }));
  }

  /** For a thing that is missing, the mark of the one that this set-up made under its name. */
  earlier(thing: Pick<ManagedMark, 'kind' | 'name'>): ManagedMark | undefined {
    this.byName ??= new Map([...this.own.values()].map((mark) => [nameKey(mark), mark]));
    return this.byName.get(nameKey(thing));
  }

  /** Its run was cut off, so the thing may never have been made. */
  isUnfinished({ run }: ManagedMark): boolean {
    return run >= this.run;
  }

  /** Reads the marks of other set-ups, for `others`. */
  async lookUp(kind: ManagedKind, ids: readonly string[]): Promise<void> {
    for (const batch of batchesOf(ids.filter((id) => !this.mine(kind, id)))) {
      for (const mark of await this.deps.managedMarks.findByIds(batch))
        if (mark.setUp !== this.setUp) this.others.set(markKey(mark), mark);
      await this.deps.scheduler.pauseIfDue();
    }
  }

  ofOthers(kind: ManagedKind, id: string): ManagedMark | undefined {
    return this.others.get(markKey({ kind, id }));
  }

  keep(mark: Pick<ManagedMark, 'kind' | 'id'>): void {
    this.kept.add(markKey(mark));
  }

  isKept(kind: ManagedKind, id: string): boolean {
    return this.kept.has(markKey({ kind, id }));
  }

  /** Before anything else is written, so that a run which is cut off still knows what it made. */
  markAhead(thing: Marked, state: string): void {
    this.ahead.push(this.markOf(thing, state));
  }

  /** Once the thing has that state. */
  markBehind(thing: Marked, state: string): void {
    this.behind.push(this.markOf(thing, state));
  }

  get areAnyLeft(): boolean {
    return this.kept.size > 0;
  }

  get haveWork(): boolean {
    const isUnsettled = (mark: ManagedMark): boolean => !this.kept.has(markKey(mark)) || this.isUnfinished(mark);
    return this.ahead.length + this.behind.length > 0 || [...this.own.values()].some(isUnsettled);
  }

  async writeAhead(goOn: () => Promise<void>): Promise<void> {
    for (const batch of batchesOf(this.ahead)) {
      await goOn();
      const stored = new Set((await this.deps.managedMarks.insert(batch)).map(markKey));
      await this.replace(
        batch.filter((mark) => !stored.has(markKey(mark))),
        goOn,
      );
    }
  }

  async writeBehind(goOn: () => Promise<void>): Promise<void> {
    await this.replace(this.behind, goOn);
    const gone = [...this.own.values()].filter((mark) => !this.kept.has(markKey(mark)));
    for (const batch of batchesOf(gone)) {
      await goOn();
      await this.deps.managedMarks.remove(batch);
    }
  }

  private async replace(marks: readonly ManagedMark[], goOn: () => Promise<void>): Promise<void> {
    for (const mark of marks) {
      await goOn();
      await this.deps.managedMarks.put(mark);
    }
  }

  private markOf({ kind, id, name, holder = '' }: Marked, state: string): ManagedMark {
    this.keep({ kind, id });
    return { kind, id, setUp: this.setUp, name, holder, state, run: this.run, markedAt: this.deps.clock.now() };
  }
}

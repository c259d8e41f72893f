import type { Json } from '../../domain/audit/audit-entry.ts';
import { explanationOf, isRefusal } from '../../domain/errors.ts';
import { because, type Explanation } from '../../domain/reasons/explanation.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import type { AppliedSetUp } from '../../domain/set-up/managed.ts';
import type { SetUpOutcome } from '../../domain/set-up/outcome.ts';
import type { FieldChange, PlanRequest, SetUpChange } from '../../domain/set-up/plan.ts';
import { fold } from '../../domain/text.ts';
import type { RemovableAccess } from '../reviews/review-removals.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy } from '../use-case/use-case.ts';
import { type Marked, Marks } from './marks.ts';
import type { SetUpNeeds } from './needs.ts';
import { type Operations, operationsOf } from './operations.ts';
import { type About, Remarks } from './remarks.ts';
import { Sight } from './sight.ts';
import { Steps } from './steps.ts';
import { Stored } from './stored.ts';

/** A thing's settings by the file's keys. One that has its default is left out. */
export type Fields = Readonly<Record<string, Json | undefined>>;

/** Why the caller may not do something, or null if they may. */
export type Obstacle = () => Promise<Explanation | null>;

export interface Thing extends About, Marked {
  /** To making it or, if it exists, to changing and removing it. */
  readonly obstacle: Obstacle;
}

export interface Wanted extends Thing {
  /** Null if it does not exist. */
  readonly present: Fields | null;
  readonly wanted: Fields;
  /** Where the file disagrees with a thing that others made. By default, wherever the two differ. */
  readonly disagreements?: readonly string[];
  /** It is taken over with no `adopt`. */
  readonly yields?: boolean;
  /** For fields that must not be shown as they are. */
  readonly shown?: (changes: FieldChange[]) => FieldChange[];
}

/** `others` is for a thing that is not managed here, and stays as it is. */
export type Verdict = 'create' | 'update' | 'same' | 'others';

export function differences(present: Fields, wanted: Fields): FieldChange[] {
  return [...new Set([...Object.keys(wanted), ...Object.keys(present)])]
    .map((field) => ({ field, before: present[field] ?? null, after: wanted[field] ?? null }))
    .filter(({ before, after }) => before !== after && JSON.stringify(before) !== JSON.stringify(after));
}

const none = <T>() => ({ added: [] as T[], removed: [] as T[] });

/** A plan in the making. It holds the rules of what is managed, which are the same for every kind of thing. */
export class Draft {
  readonly remarks: Remarks;
  readonly steps = new Steps();
  readonly changes: SetUpChange[] = [];
  readonly outcome: SetUpOutcome = {
    portals: new Map(),
    accounts: none(),
    groups: none(),
    services: none(),
    members: none(),
    grants: none(),
  };
  readonly operations: Operations;
  readonly caller: Caller;
  managedCount = 0;
  /** The name manages something that the caller may not change. */
  isNameTaken = false;
  /** Whether they remove anything from a set-up that someone else applied. */
  emptiesOthers = false;
  private readonly isStranger: boolean;

  private constructor(
    readonly deps: SetUpNeeds,
    readonly request: PlanRequest,
    readonly call: Call,
    readonly name: string,
    readonly applied: AppliedSetUp | null,
    readonly marks: Marks,
    readonly sight: Sight,
    readonly stored: Stored,
  ) {
    this.remarks = new Remarks(deps.scheduler);
    this.operations = operationsOf(deps);
    this.caller = callerOf(call);
    this.isStranger = !sight.configures && !applied?.keepers.includes(this.caller.subjectKeys[0] ?? '');
  }

  static async begin(deps: SetUpNeeds, request: PlanRequest, name: string, call: Call): Promise<Draft> {
    const applied = await deps.appliedSetUps.find(fold(name));
    const marks = new Marks(deps, fold(name), applied, await deps.managedMarks.listOf(fold(name)));
    const sight = await Sight.of(callerOf(call), deps.recordingGuard);
    return new Draft(deps, request, call, name, applied, marks, sight, await Stored.read(deps));
  }

  /** Asks a use case's policy ahead of the change, and only once. */
  obstacleTo<Input>({ policy }: { readonly policy: PermissionPolicy<Input> }, input: Input): Obstacle {
    return this.obstacleIn(() => policy(input, this.call, this.deps.guard));
  }

  obstacleIn(check: () => unknown): Obstacle {
    let answer: Promise<Explanation | null> | undefined;
    const ask = async (): Promise<Explanation | null> => {
      try {
        await check();
        return null;
      } catch (error) {
        if (!isRefusal(error)) throw error;
        return explanationOf(error);
      }
    };
    return () => (answer ??= ask());
  }

  stateOf(fields: Fields): string {
    const set = differences({}, fields).map(({ field, after }) => JSON.stringify([field, after]));
    return set.length === 0 ? '' : this.deps.secrets.digest(set.sort().join()).slice(0, 32);
  }

  /** Decides what becomes of a thing that the file names. For one that exists, `marks.lookUp` comes first. */
  async settle(thing: Wanted): Promise<Verdict> {
    await this.deps.scheduler.pauseIfDue();
    const { present, wanted } = thing;
    const fields = differences(present ?? {}, wanted);
    const shown = thing.shown?.(fields) ?? fields;
    if (!present) {
      const earlier = this.marks.earlier(thing);
      if (earlier && !this.marks.isUnfinished(earlier)) this.remarks.drifted(thing, because('driftRemoved'));
      this.marks.markAhead(thing, this.stateOf(wanted));
      await this.change('create', thing, shown);
      return 'create';
    }
    const mark = this.marks.mine(thing.kind, thing.id);
    if (!mark) return this.settleOfOthers(thing, present, shown);
    await this.keep(thing);
    const state = this.stateOf(wanted);
    if (mark.state !== state || mark.name !== thing.name) this.marks.markBehind(thing, state);
    if (fields.length === 0) return 'same';
    if (mark.state !== this.stateOf(present) && !this.marks.isUnfinished(mark))
      this.remarks.drifted(thing, because('driftChanged', { fields: shown.map(({ field }) => field) }));
    await this.change('update', thing, shown);
    return 'update';
  }

  /** For a managed thing that exists, and stays managed. */
  async keep(thing: Thing): Promise<void> {
    this.marks.keep(thing);
    this.managedCount++;
    if (this.isStranger && (await thing.obstacle())) this.isNameTaken = true;
  }

  /** Call it last. A name whose things are all missing is still its keepers'. */
  checkName(): void {
    if (this.isStranger && this.applied && this.managedCount === 0) this.isNameTaken = true;
  }

  /** For each of these missing things, the review that removed it. One that has been there again since does not count. */
  async reviewsThatRemoved<T>(
    missing: readonly T[],
    describe: (it: T) => RemovableAccess & Pick<About, 'kind'> & { name(): string },
  ): Promise<Map<T, Explanation>> {
    const all = this.request.restoreReviewed ? [] : missing.map((it) => ({ it, ...describe(it) }));
    const removals = await this.stored.inBatches(all, (batch) => this.deps.reviewRemovals.of(batch));
    return new Map(
      all.flatMap(({ it, kind, name }, i) => {
        const removal = removals[i];
        const earlier = removal && this.marks.earlier({ kind, name: name() });
        if (!removal || (earlier && !this.marks.isUnfinished(earlier) && earlier.markedAt > removal.at)) return [];
        return [[it, because('driftReviewed', removal)]];
      }),
    );
  }

  /** For a missing thing that the file wants and applying does not bring back. */
  holdBack(thing: About, why: Explanation): void {
    const earlier = this.marks.earlier(thing);
    if (earlier) this.marks.keep(earlier);
    this.remarks.drifted(thing, why);
  }

  /** For a managed thing that exists, and has left the file. */
  async letGo(action: 'remove' | 'release', thing: Omit<Thing, 'path'>, fields: FieldChange[] = []): Promise<void> {
    this.managedCount++;
    if (this.isStranger && !this.request.adopt) this.emptiesOthers = true;
    // To list it would tell them of what they may not read.
    if (!this.sight.readsAll && (await thing.obstacle())) this.isNameTaken = true;
    await this.change(action, { ...thing, path: [] }, fields);
  }

  async change(action: SetUpChange['action'], thing: Thing, fields: readonly FieldChange[]): Promise<void> {
    await this.deps.scheduler.pauseIfDue();
    const { kind, name, path } = thing;
    this.changes.push({ action, kind, name, path, fields });
    const obstacle = await thing.obstacle();
    if (obstacle) this.remarks.refuse(path, because('setUpChangeRefused', { name, obstacle }));
  }

  private async settleOfOthers(thing: Wanted, present: Fields, shown: FieldChange[]): Promise<Verdict> {
    const { kind, id, name, path, disagreements: fields = shown.map(({ field }) => field) } = thing;
    // A team adopts what is its to manage, and may name the rest.
    const mayAdopt = async () => fields.length > 0 || this.sight.readsAll || !(await thing.obstacle());
    if ((this.request.adopt || (thing.yields && fields.length > 0)) && (await mayAdopt())) {
      this.marks.markAhead(thing, this.stateOf(present));
      if (shown.length > 0) this.marks.markBehind(thing, this.stateOf(thing.wanted));
      await this.change('adopt', thing, shown);
      return shown.length > 0 ? 'update' : 'same';
    }
    const setUp = this.marks.ofOthers(kind, id)?.setUp;
    if (fields.length === 0) this.remarks.leaveAlone(thing);
    else if (setUp) this.remarks.mistake(path, because('setUpMadeByOther', { name, setUp, fields }));
    else this.remarks.mistake(path, because('setUpMadeByHand', { name, fields }));
    return 'others';
  }
}

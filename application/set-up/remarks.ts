import { explanationOf, isRefusal } from '../../domain/errors.ts';
import { nearestName } from '../../domain/nearest.ts';
import { because, type Explanation } from '../../domain/reasons/explanation.ts';
import type { SetUpMistake, SetUpPath } from '../../domain/set-up/mistake.ts';
import { MAX_REMARKS, type SetUpNote } from '../../domain/set-up/plan.ts';
import type { Scheduler } from '../../domain/system.ts';
import { fold } from '../../domain/text.ts';

/** Each compares a name with thousands. */
const MAX_SUGGESTIONS = 100;

export type About = Pick<SetUpNote, 'kind' | 'name' | 'path'>;

function addIfRoom<T>(list: T[], item: T): void {
  if (list.length < MAX_REMARKS) list.push(item);
}

/** For a refusal that lists what it knows, as that of an unknown role does. */
function suggestionIn({ values }: Explanation): string | undefined {
  const typed = values.value ?? values.area ?? values.source ?? values.name;
  return typeof typed === 'string' && Array.isArray(values.known) ? nearestName(typed, values.known) : undefined;
}

/** What a plan has to say, beside its changes. */
export class Remarks {
  readonly mistakes: SetUpMistake[] = [];
  readonly refusals: SetUpMistake[] = [];
  readonly drift: SetUpNote[] = [];
  private readonly notes: SetUpNote[] = [];
  private readonly leftAlone = new Map<string, { first: About; count: number }>();

  constructor(private readonly scheduler: Scheduler) {}

  mistake(path: SetUpPath, why: Explanation, suggestion = suggestionIn(why)): undefined {
    addIfRoom(this.mistakes, { path, ...why, ...(suggestion !== undefined && { suggestion }) });
  }

  async unknown(path: SetUpPath, why: Explanation, typed: string, known: () => Promise<string[]>): Promise<undefined> {
    await this.scheduler.pauseIfDue();
    this.mistake(path, why, this.mistakes.length < MAX_SUGGESTIONS ? nearestName(typed, await known()) : undefined);
  }

  /** What `read` refuses is a mistake at the path. */
  checked<T>(path: SetUpPath | ((why: Explanation) => SetUpPath), read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const why = explanationOf(error);
      return this.mistake(typeof path === 'function' ? path(why) : path, why);
    }
  }

  /** The things of one section whose names are valid. Two spellings of one name are a mistake. */
  async named<T>(section: string, things: Readonly<Record<string, T>> = {}, checkName: (text: string) => string) {
    const byKey = new Map<string, { name: string; path: SetUpPath; declared: T }>();
    for (const [typed, declared] of Object.entries(things)) {
      await this.scheduler.pauseIfDue();
      const path = [section, typed];
      const name = this.checked(path, () => checkName(typed));
      if (name === undefined) continue;
      if (byKey.has(fold(name))) this.mistake(path, because('setUpListedTwice', { name }));
      else byKey.set(fold(name), { name, path, declared });
    }
    return byKey;
  }

  refuse(path: SetUpPath, why: Explanation): void {
    addIfRoom(this.refusals, { path, ...why });
  }

  drifted({ kind, name, path }: About, why: Explanation): void {
    addIfRoom(this.drift, { kind, name, path, ...why });
  }

  note({ kind, name, path }: About, why: Explanation): void {
    addIfRoom(this.notes, { kind, name, path, ...why });
  }

  /** An export has thousands of these, so each kind gets one note. */
  leaveAlone(about: About): void {
    const { first = about, count = 0 } = this.leftAlone.get(about.kind) ?? {};
    this.leftAlone.set(about.kind, { first, count: count + 1 });
  }

  allNotes(): SetUpNote[] {
    const summed = [...this.leftAlone.values()].map(({ first: { kind, name, path }, count }) => ({
      ...{ kind, name, path },
      ...because('setUpLeftAlone', { count }),
    }));
    return [...summed, ...this.notes];
  }
}

import { moveBookmark } from '../../domain/bookmark.ts';
import type { Expiring } from '../../domain/collection.ts';
import { refusal } from '../../domain/errors.ts';
import { RULES_TAG } from '../../domain/history/tags.ts';
import { untilUncontested } from '../support/retry.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import type { HistoryRecorder } from './history-recorder.ts';
import { type Rules, type RulesRecord, recordOf, rulesIn } from './rules.ts';
import { type Span, type Version, versionsOf } from './spans.ts';
import { inOrderOfTime } from './states.ts';

const BOOKMARK = 'history';

interface Frame {
  /** Nothing is known of the time before. */
  readonly from: number;
  /** From a backup to its restore. The store that was backed up may have gone on changing. */
  readonly gaps: readonly (readonly [from: number, to: number])[];
  readonly rules: RulesRecord;
  readonly rulesSince: number;
}

interface Deps extends CoreNeeds<'bookmarks' | 'history' | 'clock'> {
  historyRecorder: HistoryRecorder;
  retentionMs: number;
  /** One of the embedding program's that decides access, and may do so in ways that history never hears of. */
  ownDecidingPort: string | null;
}

/** Knows which times history covers, and under which rules they stood. */
export class HistoryCoverage implements Expiring {
  private latest: { readonly data: string; readonly frame: Frame; readonly rules: Rules } | undefined;

  constructor(private readonly deps: Deps) {}

  /** For a server's start. A command may run with other settings than the server has, so it leaves the rules alone. */
  begin(inForce: Rules): Promise<void> {
    const rules = recordOf(inForce);
    return this.change(async (frame) => {
      if (frame && JSON.stringify(frame.rules) === JSON.stringify(rules)) return null;
      if (frame) await this.deps.historyRecorder.keepRules(frame.rules);
      const now = this.deps.clock.now();
      return { from: now, gaps: [], ...frame, rules, rulesSince: now };
    });
  }

  noteRestore(backedUpAt: number): Promise<void> {
    return this.change(
      async (frame) => frame && { ...frame, gaps: [...frame.gaps, [backedUpAt, this.deps.clock.now()]] },
    );
  }

  async removeExpired(now: number): Promise<number> {
    const from = now - this.deps.retentionMs;
    // First, so that a longer retention later on does not claim a time whose states are gone.
    await this.change(async (frame) =>
      frame && frame.from < from ? { ...frame, from, gaps: frame.gaps.filter(([, to]) => to > from) } : null,
    );
    return this.deps.history.removeBefore(from);
  }

  async earliest(): Promise<number> {
    return this.earliestIn((await this.read()).frame);
  }

  /** Null where `earliest` is refused. */
  async earliestIfAny(): Promise<number | null> {
    return this.deps.ownDecidingPort || !(await this.deps.bookmarks.find(BOOKMARK)) ? null : this.earliest();
  }

  /** Rejects with BAD_USER_INPUT for a time that history does not cover. */
  async rulesAt(at: number): Promise<Rules> {
    const { frame, rules } = await this.read();
    const [earliest, now] = [this.earliestIn(frame), this.deps.clock.now()];
    if (at < earliest) throw refusal('beforeHistory', { earliest, at });
    if (at > now) throw refusal('afterHistory', { now, at });
    const gap = frame.gaps.find(([from, to]) => from < at && at < to);
    if (gap) throw refusal('gapInHistory', { from: gap[0], to: gap[1] });
    const [earlier] = at < frame.rulesSince ? (await this.deps.history.find([RULES_TAG], at)).sort(inOrderOfTime) : [];
    return earlier ? rulesIn(JSON.parse(earlier.data)) : rules;
  }

  /** Rejects with BAD_USER_INPUT unless history covers all of the time from one to the other. */
  async requireCovered(from: number, to: number): Promise<void> {
    const { frame } = await this.read();
    const [earliest, now, details] = [this.earliestIn(frame), this.deps.clock.now(), { field: 'from' }];
    if (from < earliest) throw refusal('beforeHistory', { earliest, at: from }, details);
    if (from > now) throw refusal('afterHistory', { now, at: from }, details);
    const gap = frame.gaps.find(([start, end]) => start < to && from < end);
    if (gap) throw refusal('gapInHistory', { from: gap[0], to: gap[1] }, details);
  }

  /** Null if they have changed more than `most` times since the span began. */
  async rulesDuring(span: Span, most: number): Promise<Version<Rules>[] | null> {
    const { frame, rules } = await this.read();
    if (span.from >= frame.rulesSince) return [{ ...span, value: rules }];
    const { items, hasMore } = await this.deps.history.list([RULES_TAG], span.from, most);
    const states = items.toSorted(inOrderOfTime).map((it) => ({ ...it, until: Math.min(it.until, frame.rulesSince) }));
    return hasMore ? null : versionsOf(span, states, ({ data }) => rulesIn(JSON.parse(data)), rules);
  }

  private earliestIn({ from }: Frame): number {
    return Math.max(from, this.deps.clock.now() - this.deps.retentionMs);
  }

  private async read(): Promise<{ frame: Frame; rules: Rules }> {
    if (this.deps.ownDecidingPort) throw refusal('pastUnknown', { port: this.deps.ownDecidingPort });
    const { data } = (await this.deps.bookmarks.find(BOOKMARK)) ?? {};
    if (data === undefined) throw refusal('noHistoryYet');
    if (this.latest?.data === data) return this.latest;
    const frame: Frame = JSON.parse(data);
    this.latest = { data, frame, rules: rulesIn(frame.rules) };
    return this.latest;
  }

  /** `edit` answers null to leave it as it is. */
  private async change(edit: (frame: Frame | null) => Promise<Frame | null>): Promise<void> {
    await untilUncontested(async () => {
      const stored = await this.deps.bookmarks.find(BOOKMARK);
      const frame = await edit(stored && JSON.parse(stored.data));
      return !frame || (await moveBookmark(this.deps.bookmarks, BOOKMARK, stored, JSON.stringify(frame))) || null;
    });
  }
}

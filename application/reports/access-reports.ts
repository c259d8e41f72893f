import { refusal } from '../../domain/errors.ts';
import type { Account } from '../../domain/users/account.ts';
import type { Needs } from '../needs.ts';
import { linesAt } from './instant-lines.ts';
import type { PeriodLines } from './period-lines.ts';
import type { Bounds, Periods } from './periods.ts';
import type { DraftLine, HolderLines, ReportLine, SignInFacts } from './report-lines.ts';
import type { Topic } from './selection.ts';

/** An instant or a period. With none of them, now. */
export interface ReportTime {
  readonly at?: number | undefined;
  readonly from?: number | undefined;
  readonly to?: number | undefined;
}

export interface OpenReport {
  /** Null for a report on one instant. */
  readonly period: Bounds | null;
  readonly holders: AsyncIterable<HolderLines>;
  /** Takes the same few reads for any number of lines. */
  complete(drafts: readonly DraftLine[], options: { readonly withSignIns: boolean }): Promise<ReportLine[]>;
}

interface Deps extends Needs<'moments' | 'present' | 'joinings' | 'signInMethods' | 'scheduler' | 'clock'> {
  periods: Periods;
  periodLines: PeriodLines;
}

/** Gives the report on an instant and the report on a period one shape. */
export class AccessReports {
  constructor(private readonly deps: Deps) {}

  /** Rejects at once for a time or a topic that it can not report on. `after` is the key of a person. */
  async open({ at, from, to, ...topic }: Topic & ReportTime, after = ''): Promise<OpenReport> {
    const { moments, periods, periodLines, scheduler } = this.deps;
    if (at !== undefined && (from ?? to) !== undefined) throw refusal('instantAndPeriod');
    if (from === undefined && to !== undefined) throw refusal('periodWithoutStart');
    const period = from === undefined ? null : await periods.boundsOf(from, to);
    const holders = period
      ? periodLines.after(await periods.open(period, topic), after)
      : await linesAt(await moments.at(at), topic, after, scheduler);
    const time = from ?? at;
    return { period, holders, complete: (drafts, { withSignIns }) => this.complete(drafts, time, withSignIns) };
  }

  private async complete(
    drafts: readonly DraftLine[],
    time: number | undefined,
    withSignIns: boolean,
  ): Promise<ReportLine[]> {
    const at = time ?? this.deps.clock.now();
    const joinings = await this.deps.joinings.of(
      drafts.map(
        ({ account, grant, joining, startedAt }) =>
          account && grant && { account, group: grant.subject, joining, at: startedAt ?? at },
      ),
    );
    const accounts = withSignIns ? [...new Set(drafts.flatMap(({ account }) => account ?? []))] : [];
    const signIns = await this.signInsOf(accounts, time === undefined);
    return drafts.map(({ holder, name, permissions, ifOwner, grant, startedAt, endedAt, account }, i) => ({
      holder,
      name,
      permissions,
      ifOwner,
      grant,
      startedAt,
      endedAt,
      addedBy: joinings[i]?.addedBy ?? null,
      addedAt: joinings[i]?.addedAt ?? null,
      email: account?.email ?? null,
      source: account?.source ?? null,
      signIn: (account && signIns.get(account.uid)) ?? null,
    }));
  }

  /** By uid, since the name may be someone else's by now. History keeps neither fact. */
  private async signInsOf(accounts: readonly Account[], areCurrent: boolean): Promise<Map<string, SignInFacts>> {
    const { present, signInMethods } = this.deps;
    const current =
      areCurrent || accounts.length === 0
        ? accounts
        : await present.moment.people.withUserIds(accounts.map(({ userId }) => userId));
    return new Map(
      current.map(({ uid, lastSignInAt = null, factors, source }) => [
        uid,
        { lastSignInAt, hasSecondFactor: signInMethods.keepsFactorsOf(source) ? Boolean(factors) : null },
      ]),
    );
  }
}

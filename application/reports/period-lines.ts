import { principalOfService, subjectKeysOf } from '../../domain/access/principal.ts';
import { SERVICES_TAG } from '../../domain/history/tags.ts';
import { batchesOf } from '../../domain/lists.ts';
import { serviceSubject, subjectKey } from '../../domain/subject.ts';
import { compareText } from '../../domain/text.ts';
import { type Joining, NO_JOINING } from '../../domain/users/joining.ts';
import { extend, type Span, type Version, versionsOfEach, within } from '../history/spans.ts';
import type { Needs } from '../needs.ts';
import { union } from '../support/batching.ts';
import type { PeriodGrants, StintsBySubject } from './period-grants.ts';
import { MAX_LINES_OF_HOLDER, statesSince, tooBusy } from './period-limits.ts';
import { type PeriodPeople, type Person, reachOf } from './period-people.ts';
import { endedAtOf, type Period } from './periods.ts';
import { type Allowance, type DraftLine, FIRST_READ, type HolderLines } from './report-lines.ts';

type Holder = Pick<DraftLine, 'holder' | 'name' | 'account'>;

// Spreading two objects into each line took a tenth of a long report's time.
const lineOf = (
  period: Period,
  { holder, name, account }: Holder,
  { permissions, ifOwner, grant }: Allowance,
  span: Span,
  joining: Joining,
): DraftLine => ({
  holder,
  name,
  account,
  permissions,
  ifOwner,
  grant,
  joining,
  startedAt: span.from,
  endedAt: endedAtOf(span, period),
});

/** One for each time in which a grant counted while it reached the holder. */
function grantLines(
  period: Period,
  holder: Holder,
  reach: ReadonlyMap<string, readonly Version<Joining>[]>,
  held: StintsBySubject,
): DraftLine[] {
  const lines: DraftLine[] = [];
  for (const [key, times] of reach) {
    for (const stint of held.get(key) ?? []) {
      for (const time of within(times, stint)) lines.push(lineOf(period, holder, stint.value, time, time.value));
      if (lines.length > MAX_LINES_OF_HOLDER) throw tooBusy();
    }
  }
  // The lines of one grant are in order of time already.
  return lines.sort((a, b) => compareText(a.grant?.id ?? '', b.grant?.id ?? ''));
}

function superAdminLines(period: Period, holder: Holder, { standings }: Person): DraftLine[] {
  const stints: Version<readonly string[]>[] = [];
  for (const standing of standings.filter(({ value }) => value.isSuperAdmin)) {
    for (const { value, ...span } of within(period.terms, standing)) {
      const { ofSuperAdmin } = value.selection;
      if (ofSuperAdmin) extend(stints, { ...span, value: ofSuperAdmin }, (a, b) => a.length === b.length);
    }
  }
  return stints.map((it) =>
    lineOf(period, holder, { permissions: it.value, ifOwner: [], grant: null }, it, NO_JOINING),
  );
}

function personLines(period: Period, person: Person, held: StintsBySubject): DraftLine[] {
  const { account } = person;
  const holder = { holder: account.userId, name: account.name, account };
  const reach = reachOf(person, (key) => held.get(key)?.[0]?.value.grant.subject);
  return [...superAdminLines(period, holder, person), ...grantLines(period, holder, reach, held)];
}

const keysOf = ({ standings }: Person): string[] => union(standings.map(({ value }) => subjectKeysOf(value.account)));

interface Deps extends Needs<'present' | 'history' | 'scheduler'> {
  periodGrants: PeriodGrants;
  periodPeople: PeriodPeople;
}

/** The report on a period. At each instant in it, the lines that hold then are those of the report on that instant. */
export class PeriodLines {
  constructor(private readonly deps: Deps) {}

  async *after(period: Period, after: string): AsyncIterable<HolderLines> {
    const { periodGrants, periodPeople } = this.deps;
    const known = await periodGrants.near(period);
    const grants = known && [...known.values()].flatMap(([first]) => first?.value.grant ?? []);
    const heldBy = async (keys: () => readonly string[]) => known ?? periodGrants.heldBy(period, keys());
    if (after === '' && (grants?.some(({ subject }) => subject.kind === 'service') ?? true))
      yield* this.ofServices(period, heldBy);
    const everyone = periodPeople.after(period, grants, after, (people) => heldBy(() => union(people.map(keysOf))));
    for await (const [key, namesakes, held] of everyone) {
      const lines = namesakes.flatMap((person) => personLines(period, person, held));
      if (lines.length > 0) yield { key, lines };
    }
  }

  private async *ofServices(
    period: Period,
    heldBy: (keys: () => readonly string[]) => Promise<StintsBySubject>,
  ): AsyncIterable<HolderLines> {
    const present = await this.deps.present.moment.people.services();
    const states = await statesSince(this.deps.history, [SERVICES_TAG], period.from);
    // A service never changes, so it has one life, from its first version to its last.
    const lives = versionsOfEach(period, present, states, ({ uid }) => uid)
      .flatMap(([first, ...rest]) => (first ? { ...first, until: (rest.at(-1) ?? first).until } : []))
      .map((life) => ({ ...life, key: subjectKey(serviceSubject(life.value)) }))
      .sort((a, b) => compareText(a.value.name, b.value.name) || a.from - b.from);
    for (const batch of batchesOf(lives, FIRST_READ)) {
      const held = await heldBy(() => batch.map(({ key }) => key));
      for (const { key, value: service, ...life } of batch) {
        await this.deps.scheduler.pauseIfDue();
        const holder = { holder: principalOfService(service).userId, name: service.description, account: null };
        const lines = grantLines(period, holder, new Map([[key, [{ ...life, value: NO_JOINING }]]]), held);
        if (lines.length > 0) yield { key: null, lines };
      }
    }
  }
}

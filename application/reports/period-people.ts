import { subjectKeysOf } from '../../domain/access/principal.ts';
import { userTag } from '../../domain/history/tags.ts';
import { groupBy } from '../../domain/lists.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import type { Subject } from '../../domain/subject.ts';
import { compareText, fold } from '../../domain/text.ts';
import { type Account, mayEnter, newAccount } from '../../domain/users/account.ts';
import { SuperAdmins } from '../../domain/users/authority.ts';
import { type Joining, joiningOf } from '../../domain/users/joining.ts';
import type { Held } from '../access/moments/moment.ts';
import { isAdmitted } from '../history/rules.ts';
import { extend, type Version, versionsOfEach, within } from '../history/spans.ts';
import type { Needs } from '../needs.ts';
import { MAX_JUDGED, nullIfTooBusy, statesSince, tooBusy } from './period-limits.ts';
import type { Period } from './periods.ts';
import { FIRST_READ } from './report-lines.ts';

/** One account during a period. */
export interface Person {
  /** As it last stood while they could enter. */
  readonly account: Account;
  /** The times in which they could. */
  readonly standings: readonly Version<{ readonly account: Account; readonly isSuperAdmin: boolean }>[];
}

const isSameJoining = (a: Joining, b: Joining): boolean => a.addedAt === b.addedAt && a.addedBy === b.addedBy;

/** By subject key, the times in which a subject's grants reached the person. `subjectOf` knows those that matter. */
export function reachOf(
  { standings }: Person,
  subjectOf: (key: string) => Subject | undefined,
): Map<string, Version<Joining>[]> {
  const reach = new Map<string, Version<Joining>[]>();
  for (const { from, until, value } of standings) {
    for (const key of new Set(subjectKeysOf(value.account))) {
      const subject = subjectOf(key);
      if (!subject) continue;
      const stints = reach.get(key) ?? [];
      extend(stints, { from, until, value: joiningOf(value.account, subject) }, isSameJoining);
      reach.set(key, stints);
    }
  }
  return reach;
}

const keyOf = ({ userId }: Account): string => fold(userId);

/** Goes through everyone who could enter at some time in a period, and never has more than a batch of them at hand. */
export class PeriodPeople {
  constructor(private readonly deps: Needs<'moments' | 'history' | 'scheduler'>) {}

  /**
   * Those whom the grants, or for null anything, may have reached, and the super admins. They come in the order of their
   * folded ids, each with those who had the name before or after them. `complete` reads whatever else a batch needs.
   */
  async *after<T>(
    period: Period,
    grants: readonly Held[] | null,
    after: string,
    complete: (people: readonly Person[]) => Promise<T>,
  ): AsyncIterable<readonly [key: string, namesakes: readonly Person[], completion: T]> {
    const superAdmins = new SuperAdmins([...new Set(period.rules.flatMap(({ value }) => value.superAdmins.userIds))]);
    const past = this.deps.moments.peopleSince(period.from, superAdmins);
    const read = async (key: string, limit: number) => {
      const { accounts, names, next } = await past.candidatesAfter(grants, key, limit);
      const people = await this.named(period, [...new Set(names)], accounts);
      return { people, completion: await complete(people), next };
    };
    for (let key: string | null = after, limit = FIRST_READ; key !== null; ) {
      const reading = read(key, limit);
      const batch: Awaited<typeof reading> | null = await (limit > 1 ? reading.catch(nullIfTooBusy) : reading);
      limit = batch ? Math.min(MAX_PAGE_SIZE, limit * 5) : Math.ceil(limit / 5);
      if (!batch) continue;
      for (const [name, namesakes] of groupBy(batch.people, ({ account }) => keyOf(account))) {
        await this.deps.scheduler.pauseIfDue();
        yield [name, namesakes, batch.completion];
      }
      key = batch.next;
    }
  }

  /** Someone who is not among the stored ones has held nothing here since their last state, so that is all there is to read. */
  private async named(period: Period, names: readonly string[], stored: readonly Account[]): Promise<Person[]> {
    const states = await statesSince(this.deps.history, names.map(userTag), period.from);
    let judged = 0;
    const people = await this.deps.scheduler.map(
      versionsOfEach(period, stored, states, ({ uid }) => uid),
      (versions): Person[] => {
        const standings = versions.flatMap(({ value, ...span }) => {
          const [account, rules] = [newAccount(value), within(period.rules, span)];
          judged += rules.length;
          if (judged > MAX_JUDGED) throw tooBusy();
          return rules
            .filter((it) => mayEnter(account) && isAdmitted(account, it.value))
            .map((it) => ({ ...it, value: { account, isSuperAdmin: it.value.superAdmins.includes(account) } }));
        });
        const last = standings.at(-1);
        return last ? [{ account: last.value.account, standings }] : [];
      },
    );
    return people
      .flat()
      .sort(({ account: a }, { account: b }) => compareText(keyOf(a), keyOf(b)) || a.createdAt - b.createdAt);
  }
}

import { EVERYONE } from '../../domain/groups/group.ts';
import { groupBy } from '../../domain/lists.ts';
import { type Page, type PageRequest, slicePage } from '../../domain/paging.ts';
import { subjectKey } from '../../domain/subject.ts';
import { type Joining, NO_JOINING } from '../../domain/users/joining.ts';
import type { Held } from '../access/moments/moment.ts';
import type { Member } from '../facts/joinings.ts';
import type { Span } from '../history/spans.ts';
import type { Needs } from '../needs.ts';
import { type PeriodPeople, reachOf } from './period-people.ts';
import { endedAtOf, type Period } from './periods.ts';

/** A time in which someone was in a group, and could enter. */
export interface MembershipSpan extends Joining {
  readonly userId: string;
  readonly name: string | null;
  readonly group: string;
  /** No earlier than the timeline begins. */
  readonly startedAt: number;
  /** Null while it lasts. */
  readonly endedAt: number | null;
}

/** It stops at this many people or memberships. */
const MAX_READ = 10_000;

type Found = Member & Pick<MembershipSpan, 'name' | 'endedAt'>;

const changedAt = ({ at, endedAt }: Found): number => endedAt ?? at;

/** Finds who was in the groups that held some grants. */
export class MembershipSpans {
  constructor(private readonly deps: Needs<'joinings'> & { periodPeople: PeriodPeople }) {}

  /** Those that began or ended last come first. A membership counts if the group held one of the grants meanwhile. */
  async of(period: Period, grants: readonly (Held & Span)[], page: PageRequest): Promise<Page<MembershipSpan>> {
    const ofGroups = grants.filter(({ subject }) => subject.kind === 'group' && subject.uid !== EVERYONE);
    if (ofGroups.length === 0) return { items: [], hasMore: false };
    const { found, isCut } = await this.find(period, ofGroups);
    const { items, hasMore } = slicePage(
      found.sort((a, b) => changedAt(b) - changedAt(a)),
      page,
    );
    const joinings = await this.deps.joinings.of(items);
    return {
      items: items.map(({ account: { userId }, name, group, at, endedAt }, i) => ({
        userId,
        name,
        group: group.name,
        startedAt: at,
        endedAt,
        ...(joinings[i] ?? NO_JOINING),
      })),
      hasMore: hasMore || isCut,
    };
  }

  private async find(period: Period, grants: readonly (Held & Span)[]): Promise<{ found: Found[]; isCut: boolean }> {
    const held = groupBy(grants, ({ subject }) => subjectKey(subject));
    const holders = [...held.values()].flatMap(([first]) => first ?? []);
    const found: Found[] = [];
    let read = 0;
    for await (const [, namesakes] of this.deps.periodPeople.after(period, holders, '', async () => null)) {
      if (++read > MAX_READ || found.length > MAX_READ) return { found, isCut: true };
      for (const person of namesakes) {
        const { account } = person;
        for (const [key, times] of reachOf(person, (it) => held.get(it)?.[0]?.subject)) {
          for (const time of times) {
            const group = held.get(key)?.find(({ from, until }) => from < time.until && time.from < until)?.subject;
            const endedAt = endedAtOf(time, period);
            if (group) found.push({ account, name: account.name, group, at: time.from, endedAt, joining: time.value });
          }
        }
      }
    }
    return { found, isCut: false };
  }
}

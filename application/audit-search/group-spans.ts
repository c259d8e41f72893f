import { endOf, type Grant } from '../../domain/access/grant.ts';
import { covers, type Scope } from '../../domain/access/scope.ts';
import { attributeKeys } from '../../domain/access/scope-keys.ts';
import type { AuditEntry } from '../../domain/audit/audit-entry.ts';
import { NO_END } from '../../domain/audit/audit-log.ts';
import { groupsMention } from '../../domain/audit/mentions.ts';
import { membershipChangeIn } from '../../domain/audit/people.ts';
import { refusal } from '../../domain/errors.ts';
import { attributeTag } from '../../domain/history/tags.ts';
import { groupBy } from '../../domain/lists.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import { fold } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';
import { MAX_OVERLAPPING } from '../access/moments/moment.ts';
import { tagsNear } from '../access/moments/past-grants.ts';
import type { Needs } from '../needs.ts';

/** A time in which a group mattered to a search. It includes `from`, and ends before `to`. */
export interface GroupSpan {
  /** Folded. */
  readonly group: string;
  readonly from: number;
  readonly to: number;
}

/** How many of a person's changes of group are followed back. */
const MAX_CHANGES = 10_000;
const FIRST_STATES = 50;

const tooMany = (): Error => refusal('tooManyGroupGrants', { most: MAX_OVERLAPPING });

/** Joins those of a group that overlap. */
function merged(spans: readonly GroupSpan[]): GroupSpan[] {
  const joined: GroupSpan[] = [];
  for (const ofGroup of groupBy(spans, ({ group }) => group).values()) {
    for (const span of ofGroup.sort((a, b) => a.from - b.from)) {
      const last = joined.at(-1);
      if (last?.group !== span.group || last.to < span.from) joined.push(span);
      else joined[joined.length - 1] = { ...last, to: Math.max(last.to, span.to) };
    }
  }
  return joined;
}

/**
 * An entry about a membership names no role, and one about a group's grant names no member. This finds the times that
 * connect them. They are worked out for each search, so they hold for old entries, and cost a change nothing.
 */
export class GroupSpans {
  constructor(private readonly deps: Needs<'audit' | 'grants' | 'history' | 'accessPolicy' | 'policyFinder'>) {}

  /** When groups held a grant that has these attributes and this role. Grants that ended before `since` are left out. */
  async holding(within: Scope, role: string | undefined, since: number): Promise<GroupSpan[]> {
    // The present first, so that a change between the two reads shows in history.
    const stored = await this.deps.grants.list(
      { within, isOfGroup: true },
      { offset: 0, limit: MAX_OVERLAPPING },
      since - 1,
    );
    if (stored.hasMore) throw tooMany();
    const all = [
      ...stored.items.map((grant) => ({ grant, until: endOf(grant) })),
      ...(await this.past(within, since - 1)),
    ];
    const held = all.filter(({ grant }) => grant.subject.kind === 'group' && covers(within, grant.scope));
    const policy = await this.deps.policyFinder.forGrants(held.map(({ grant }) => grant));
    return merged(
      held
        .filter(({ grant }) => role === undefined || policy.named(grant).role === role)
        .map(({ grant, until }) => ({
          group: fold(grant.subject.name),
          from: grant.createdAt,
          to: Math.min(until + 1, NO_END),
        })),
    );
  }

  /** When the person was in each group since some time, found by going back from their present groups through the log. */
  async ofMember(userId: string, account: Account | null, since: number): Promise<GroupSpan[]> {
    const present = account ? [...account.groups.map(({ name }) => name), ...account.outsideGroups] : [];
    const ends = new Map(present.map((name) => [fold(name), NO_END]));
    const spans: GroupSpan[] = [];
    for await (const entry of this.changesOf(userId, since)) {
      const { joined, left } = membershipChangeIn(entry);
      for (const group of joined) {
        const to = ends.get(group);
        if (to !== undefined) spans.push({ group, from: entry.at, to });
        ends.delete(group);
      }
      for (const group of left) if (!ends.has(group)) ends.set(group, entry.at + 1);
    }
    return merged([...spans, ...[...ends].map(([group, to]) => ({ group, from: since, to }))]);
  }

  /** The newest first. One that a new entry pushes onto the next page comes twice, which changes no span. */
  private async *changesOf(userId: string, from: number): AsyncIterable<AuditEntry> {
    const filter = { mentions: [groupsMention(userId)], from };
    for (let offset = 0; offset < MAX_CHANGES; offset += MAX_PAGE_SIZE) {
      const { items, hasMore } = await this.deps.audit.search(filter, { offset, limit: MAX_PAGE_SIZE });
      yield* items;
      if (!hasMore) return;
    }
    throw refusal('tooManyGroupChanges', { most: MAX_CHANGES });
  }

  /** History lists the states of groups' and services' grants first, so it is read until one of a user's appears. */
  private async past(within: Scope, after: number): Promise<{ grant: Grant; until: number }[]> {
    const [attribute] = attributeKeys(this.deps.accessPolicy.resourceOf(within) ?? within);
    const tags = attribute ? [attributeTag(attribute)] : tagsNear({}, this.deps.accessPolicy);
    for (let limit = FIRST_STATES; limit <= MAX_OVERLAPPING; limit *= 10) {
      const { items, hasMore } = await this.deps.history.list(tags, after, limit);
      if (!hasMore || items.at(-1)?.holderKey)
        return items.map(({ data, until }) => ({ grant: JSON.parse(data), until }));
    }
    throw tooMany();
  }
}

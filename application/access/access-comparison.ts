import {
  type AccessChange,
  type AccessChanges,
  MAX_ACCESS_CHANGES,
  type Right,
  Rights,
} from '../../domain/access/access-changes.ts';
import type { AccessSummary } from '../../domain/access/access-summary.ts';
import { subjectKeysOf } from '../../domain/access/principal.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { groupBy } from '../../domain/lists.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import { type Subject, subjectKey } from '../../domain/subject.ts';
import { compareText } from '../../domain/text.ts';
import { SERVICE_PREFIX } from '../../domain/users/user-fields.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import type { AccessState, Holder } from './access-state.ts';
import { AccessTally } from './access-tally.ts';
import { audienceOf } from './holders.ts';
import { peopleAfter } from './moments/present.ts';

type RightsOf = (subjectKeys: readonly string[]) => Rights;

function rightsIn({ policy, grants }: AccessState): RightsOf {
  const bySubject = groupBy(grants, ({ subject }) => subjectKey(subject));
  return (subjectKeys) =>
    new Rights(
      policy,
      subjectKeys.flatMap((key) => bySubject.get(key) ?? []),
    );
}

/** Finds who gains and loses what by a change of policies, grants or memberships. It writes nothing. */
export class AccessComparison {
  constructor(private readonly deps: CoreNeeds<'users' | 'signInMethods' | 'superAdmins' | 'scheduler'>) {}

  /** A change of memberships gives its own `holders`. It stops reading them once it has more than it can list. */
  async between(
    before: AccessState,
    after: AccessState,
    holders: AsyncIterable<Holder> = this.reachedBy(before, after),
  ): Promise<AccessChanges> {
    const [had, has] = [rightsIn(before), rightsIn(after)];
    const holding = new Set([...before.grants, ...after.grants].map(({ subject }) => subjectKey(subject)));
    const [gains, losses]: [AccessChange[], AccessChange[]] = [[], []];
    // The members of a large group who hold nothing else are compared once, and not each.
    const [gainNothing, loseNothing] = [new Set<string>(), new Set<string>()];
    for await (const { name: holder, keysBefore, keysAfter } of holders) {
      await this.deps.scheduler.pauseIfDue();
      const kind = JSON.stringify([keysBefore, keysAfter].map((keys) => keys.filter((key) => holding.has(key))));
      const collect = (into: AccessChange[], without: Set<string>, rights: () => Iterable<Right>): void => {
        const found = into.length;
        if (found > MAX_ACCESS_CHANGES || without.has(kind)) return;
        for (const right of rights()) if (into.push({ holder, ...right }) > MAX_ACCESS_CHANGES) return;
        if (into.length === found) without.add(kind);
      };
      collect(gains, gainNothing, () => has(keysAfter).beyond(had(keysBefore)));
      collect(losses, loseNothing, () => had(keysBefore).beyond(has(keysAfter)));
      if (Math.min(gains.length, losses.length) > MAX_ACCESS_CHANGES) break;
    }
    return {
      gains: gains.slice(0, MAX_ACCESS_CHANGES),
      losses: losses.slice(0, MAX_ACCESS_CHANGES),
      hasMore: Math.max(gains.length, losses.length) > MAX_ACCESS_CHANGES,
    };
  }

  /**
   * As `between`, and counted in full however many are reached. `moved` are those whose memberships change, or who come or go.
   * A grant that stays is the same object in both states. Only the scopes that `isShown` are counted.
   */
  async summed(
    before: AccessState,
    after: AccessState,
    moved: readonly Holder[],
    isShown: (scope: Scope) => boolean,
  ): Promise<{ gains: AccessSummary; losses: AccessSummary }> {
    const { scheduler } = this.deps;
    const tally = await AccessTally.of(before, after, isShown, scheduler);
    await scheduler.map(moved, (holder) => tally.add(holder));
    const names = new Set(moved.map(({ name }) => name));
    for await (const holders of this.behind(tally.subjects))
      for (const holder of holders) if (names.size === 0 || !names.has(holder.name)) tally.add(holder);
    return { gains: await tally.gains(), losses: await tally.losses() };
  }

  /** Those behind the subjects whose own rights differ. */
  private async *reachedBy(before: AccessState, after: AccessState): AsyncIterable<Holder> {
    const [had, has] = [rightsIn(before), rightsIn(after)];
    const all = new Map([...before.grants, ...after.grants].map(({ subject }) => [subjectKey(subject), subject]));
    const changed = await this.deps.scheduler.map([...all], ([key, subject]): Subject[] => {
      const [earlier, later] = [had([key]), has([key])];
      return later.beyond(earlier).next().done && earlier.beyond(later).next().done ? [] : [subject];
    });
    for await (const holders of this.behind(changed.flat())) yield* holders;
  }

  /** The services, and then the people who may enter, a page at a time. */
  private async *behind(subjects: readonly Subject[]): AsyncIterable<Holder[]> {
    const { users, signInMethods, superAdmins, scheduler } = this.deps;
    const holder = (name: string, keys: readonly string[], isSuperAdmin = false): Holder => ({
      name,
      keysBefore: keys,
      keysAfter: keys,
      isSuperAdmin,
    });
    const services = subjects.filter(({ kind }) => kind === 'service').sort((a, b) => compareText(a.name, b.name));
    yield services.map((it) => holder(SERVICE_PREFIX + it.name, [subjectKey(it)]));
    const audience = audienceOf(subjects.map((subject) => ({ subject })));
    for (let key = subjects.length > services.length ? '' : null; key !== null; ) {
      const { accounts, next } = await peopleAfter(users, audience, key, MAX_PAGE_SIZE);
      yield accounts
        .filter((it) => signInMethods.mayAdmit(it))
        .map((it) => holder(it.userId, subjectKeysOf(it), superAdmins.includes(it)));
      key = next;
      await scheduler.pauseIfDue();
    }
  }
}

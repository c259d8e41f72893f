import { MAX_ACCESS_CHANGES, type Right, Rights } from '../../domain/access/access-changes.ts';
import { type AccessSummary, type HeadCount, MAX_NAMED_HOLDERS } from '../../domain/access/access-summary.ts';
import { isForPortalPolicy } from '../../domain/access/question.ts';
import { isPortalRole } from '../../domain/access/role-ids.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { scopeKey } from '../../domain/access/scope-keys.ts';
import { addTo } from '../../domain/lists.ts';
import { type Subject, subjectKey } from '../../domain/subject.ts';
import type { Scheduler } from '../../domain/system.ts';
import { compareText } from '../../domain/text.ts';
import { SERVICE_PREFIX } from '../../domain/users/user-fields.ts';
import type { AccessState, HeldRole, Holder } from './access-state.ts';

/** One of the two states. */
interface Side extends AccessState {
  readonly rights: Rights<HeldRole>;
  /** Its grants that the other lacks, or reads by another policy. */
  readonly own: ReadonlySet<HeldRole>;
  /** For each subject that holds a grant, the numbers of the holders for whom it counts. */
  readonly members: Map<string, number[]>;
  /** The subjects that count for someone on this side only. */
  readonly joined: Set<string>;
}

type Count = HeadCount & { readonly holders: readonly string[] };

/** A right, and the subjects through which someone may have it on one side only. */
interface Candidate {
  readonly key: string;
  readonly right: Right;
  readonly givers: Set<string>;
}

async function sideOf(state: AccessState, other: AccessState, scheduler: Scheduler): Promise<Side> {
  const [rights, own, members] = [new Rights<HeldRole>(state.policy), new Set<HeldRole>(), new Map()];
  const shared = new Set(other.grants);
  await scheduler.map(state.grants, (grant) => {
    const { role, scope, subject } = grant;
    const isReadAlike =
      !isPortalRole(role) || state.policy.portalPolicyOf(scope) === other.policy.portalPolicyOf(scope);
    if (!shared.has(grant) || !isReadAlike) own.add(grant);
    rights.add(grant);
    members.set(subjectKey(subject), []);
  });
  return { ...state, rights, own, members, joined: new Set() };
}

function enter({ members, joined }: Side, holder: number, keys: readonly string[], otherKeys: readonly string[]): void {
  if (members.size === 0) return;
  for (const key of keys) {
    members.get(key)?.push(holder);
    if (keys !== otherKeys && !otherKeys.includes(key)) joined.add(key);
  }
}

const sizeOf = ({ people, services }: HeadCount): number => people + services;

/**
 * Counts who gains and loses each right. It goes by the right and not by the person, so a thousand grants to
 * a hundred thousand people take one pass over those people.
 */
export class AccessTally {
  private readonly names: string[] = [];
  private readonly superAdmins: number[] = [];
  private readonly services = new Set<number>();

  private constructor(
    private readonly before: Side,
    private readonly after: Side,
    private readonly isShown: (scope: Scope) => boolean,
    private readonly scheduler: Scheduler,
  ) {}

  static async of(before: AccessState, after: AccessState, isShown: (scope: Scope) => boolean, scheduler: Scheduler) {
    const sides = [await sideOf(before, after, scheduler), await sideOf(after, before, scheduler)] as const;
    return new AccessTally(...sides, isShown, scheduler);
  }

  /** Those whose grants differ. Whoever is behind them has to be added. */
  get subjects(): Subject[] {
    const differing = [...this.before.own, ...this.after.own];
    return [...new Map(differing.map(({ subject }) => [subjectKey(subject), subject])).values()];
  }

  add({ name, keysBefore, keysAfter, isSuperAdmin }: Holder): void {
    const number = this.names.push(name) - 1;
    if (isSuperAdmin) this.superAdmins.push(number);
    if (name.startsWith(SERVICE_PREFIX)) this.services.add(number);
    enter(this.before, number, keysBefore, keysAfter);
    enter(this.after, number, keysAfter, keysBefore);
  }

  gains(): Promise<AccessSummary> {
    return this.surplus(this.after, this.before);
  }

  losses(): Promise<AccessSummary> {
    return this.surplus(this.before, this.after);
  }

  private async surplus(more: Side, less: Side): Promise<AccessSummary> {
    const isReached = new Uint8Array(this.names.length);
    const marks = new Int32Array(this.names.length);
    // Many rights come through the same subjects.
    const counts = new Map<string, Count>();
    const bySize = new Map<number, { key: string; right: Right; count: Count }[]>();
    await this.scheduler.map(await this.candidatesIn(more), (candidate) => {
      const { right, givers } = candidate;
      const keepers = this.subjectsWith(right, less, more);
      // To have it on anything says more than to have it on one's own.
      const betters = right.ifOwner ? this.subjectsWith({ ...right, ifOwner: false }, more, more) : [];
      const isOfSuperAdmins = !isForPortalPolicy({ permission: right.permission, on: right.scope });
      const kind = JSON.stringify([[...givers], keepers, betters, isOfSuperAdmins]);
      let count = counts.get(kind);
      if (!count) {
        const exempt = [...membersOf(less, keepers), ...membersOf(more, betters)];
        if (isOfSuperAdmins) exempt.push(this.superAdmins);
        const numbers = difference(membersOf(more, [...givers]), exempt, marks, counts.size + 1);
        for (const number of numbers) isReached[number] = 1;
        count = this.count(numbers);
        counts.set(kind, count);
      }
      if (sizeOf(count) > 0) addTo(bySize, sizeOf(count), { key: candidate.key, right, count });
    });
    const all = [...bySize].sort(([a], [b]) => b - a).flatMap(([, lines]) => lines);
    const lines = all.slice(0, MAX_ACCESS_CHANGES).sort((a, b) => compareText(a.key, b.key));
    const { people, services } = this.count([...isReached.keys()].filter((number) => isReached[number]));
    return {
      people,
      services,
      lines: lines.map(({ right, count }) => ({ ...right, ...count })),
      moreLines: all.length - lines.length,
    };
  }

  private async candidatesIn({ policy, grants, own, members, joined }: Side): Promise<Candidate[]> {
    const candidates = new Map<string, Candidate>();
    await this.scheduler.map(grants, (grant) => {
      const giver = subjectKey(grant.subject);
      if (!(own.has(grant) || joined.has(giver)) || !members.get(giver)?.length || !this.isShown(grant.scope)) return;
      const where = scopeKey(grant.scope).slice(0, -1);
      for (const right of new Rights(policy, [grant]).all()) {
        const key = `${where} ${right.permission} ${right.ifOwner} ${right.isRole}`;
        const candidate = candidates.get(key) ?? { key, right, givers: new Set() };
        candidates.set(key, candidate);
        candidate.givers.add(giver);
      }
    });
    return [...candidates.values()];
  }

  private subjectsWith(right: Right, { rights, members }: Side, origin: Side): string[] {
    const keys = Array.from(rights.including(right, origin.rights), ({ subject }) => subjectKey(subject));
    return keys.filter((key) => members.get(key)?.length);
  }

  private count(numbers: readonly number[]): Count {
    const services = this.services.size && numbers.filter((number) => this.services.has(number)).length;
    const holders = numbers.slice(0, MAX_NAMED_HOLDERS).flatMap((number) => this.names[number] ?? []);
    return { people: numbers.length - services, services, holders: holders.sort(compareText) };
  }
}

const membersOf = ({ members }: Side, keys: readonly string[]): number[][] => keys.map((key) => members.get(key) ?? []);

/** The numbers that are in some list and in none of `except`, each once. No earlier call has used `mark`. */
function difference(
  lists: readonly number[][],
  except: readonly number[][],
  marks: Int32Array,
  mark: number,
): number[] {
  for (const list of except) for (const number of list) marks[number] = mark;
  const found: number[] = [];
  for (const list of lists) {
    for (const number of list) {
      if (marks[number] !== mark) found.push(number);
      marks[number] = mark;
    }
  }
  return found;
}

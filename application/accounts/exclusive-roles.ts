import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { Grant } from '../../domain/access/grant.ts';
import { PORTAL } from '../../domain/access/portal-roles.ts';
import { EVERYONE_KEY, subjectKeysOf } from '../../domain/access/principal.ts';
import { isPortalRole } from '../../domain/access/role-ids.ts';
import { ReasonedError } from '../../domain/errors.ts';
import { type GroupRef, isImplicitGroup } from '../../domain/groups/group.ts';
import { groupBy } from '../../domain/lists.ts';
import { MAX_PAGE_SIZE, readAll } from '../../domain/paging.ts';
import { because, type Explanation } from '../../domain/reasons/explanation.ts';
import { groupSubject, type Subject, subjectKey } from '../../domain/subject.ts';
import type { Account } from '../../domain/users/account.ts';
import { union } from '../support/batching.ts';
import { oneAtATime } from '../support/one-at-a-time.ts';
import type { CoreNeeds } from '../use-case/environment.ts';

type Held = Pick<Grant, 'subject' | 'role' | 'scope'>;

interface Undoable<T> {
  write(): Promise<T>;
  undo(written: T): Promise<unknown>;
}

/** Someone who is about to join groups. */
export interface Joiner {
  readonly userId: string;
  /** Whose grants count for them already. */
  readonly subjectKeys: readonly string[];
  readonly groups: readonly GroupRef[];
}

export const joinerOf = (account: Account, groups: readonly GroupRef[]): Joiner => ({
  userId: account.userId,
  subjectKeys: subjectKeysOf(account),
  groups,
});

export const rivalsOf = ({ role, scope }: Held, policy: AccessPolicy): readonly string[] =>
  (isPortalRole(role) && policy.portalPolicyOf(scope)?.rivalsOf(role)) || [];

const keyOfGroup = (group: GroupRef): string => subjectKey(groupSubject(group));
const bySubject = (grants: readonly Grant[]) => groupBy(grants, ({ subject }) => subjectKey(subject));

export const conflict = (policy: AccessPolicy, holder: string, { role, scope }: Held, rival: Held): Explanation =>
  because('exclusiveRoles', {
    holder,
    role: policy.roleName(role),
    rival: policy.roleName(rival.role),
    portal: scope[PORTAL] ?? '',
  });

/** Keeps one person from holding two roles that a portal's policy calls exclusive, in whatever scopes. */
export class ExclusiveRoles {
  private readonly inTurn = oneAtATime();

  constructor(private readonly deps: CoreNeeds<'policyFinder' | 'grants' | 'users' | 'memberships' | 'clock'>) {}

  granting<T>(wanted: Held, write: Undoable<T>): Promise<T> {
    const isAtStake = async (): Promise<boolean> =>
      rivalsOf(wanted, await this.deps.policyFinder.forGrants([wanted])).length > 0;
    return this.guarding(isAtStake, () => this.obstacleToGrant(wanted), write);
  }

  /** `joiners` is asked anew for each check, since they may have joined other groups meanwhile. */
  joining<T>(groups: readonly GroupRef[], joiners: () => Promise<readonly Joiner[]>, write: Undoable<T>): Promise<T> {
    const isAtStake = async (): Promise<boolean> => (await this.exclusiveGrantsOf(groups)).grants.length > 0;
    const obstacle = async () => (await this.obstaclesToJoining(await joiners())).find(Boolean) ?? null;
    return this.guarding(isAtStake, obstacle, write);
  }

  /** Why this may not be granted, or null if it may. */
  async obstacleToGrant(wanted: Held): Promise<Explanation | null> {
    if (!isPortalRole(wanted.role)) return null;
    const policy = await this.deps.policyFinder.forGrants([wanted]);
    const rivalIds = rivalsOf(wanted, policy);
    if (rivalIds.length === 0) return null;
    const { subject } = wanted;
    const rivals = bySubject((await this.grantsOfRoles(rivalIds, wanted)).filter((it) => !policy.isInert(it)));
    const rivalAmong = (keys: readonly string[]) => keys.map((key) => rivals.get(key)?.[0]).find(Boolean);
    const key = subjectKey(subject);
    if (key === EVERYONE_KEY) {
      const rival = [...rivals.values()].flat().find((it) => it.subject.kind !== 'service');
      return rival ? conflict(policy, rival.subject.name, wanted, rival) : null;
    }
    const own = rivalAmong(subject.kind === 'service' ? [key] : [key, EVERYONE_KEY]);
    if (own) return conflict(policy, subject.name, wanted, own);
    if (rivals.size === 0) return null;
    for await (const account of this.peopleBehind(subject)) {
      const rival = rivalAmong(subjectKeysOf(account));
      if (rival) return conflict(policy, account.userId, wanted, rival);
    }
    return null;
  }

  /** For grants to one subject, which may also exclude each other. */
  async obstacleToGrants(all: readonly Held[]): Promise<Explanation | null> {
    const byRole = new Map(all.filter(({ role }) => isPortalRole(role)).map((it) => [it.role, it]));
    const policy = await this.deps.policyFinder.forGrants([...byRole.values()]);
    for (const wanted of byRole.values()) {
      const [rival] = rivalsOf(wanted, policy).flatMap((id) => byRole.get(id) ?? []);
      const obstacle = rival
        ? conflict(policy, wanted.subject.name, wanted, rival)
        : await this.obstacleToGrant(wanted);
      if (obstacle) return obstacle;
    }
    return null;
  }

  /** For each, why they may not join, or null. It takes one read, unless the groups hold a portal's roles. */
  async obstaclesToJoining(joiners: readonly Joiner[]): Promise<(Explanation | null)[]> {
    const { policy, grants: coming } = await this.exclusiveGrantsOf(joiners.flatMap(({ groups }) => groups));
    if (coming.length === 0) return joiners.map(() => null);
    const keys = union(joiners.map(({ subjectKeys }) => subjectKeys));
    const [gained, held] = [
      bySubject(coming),
      bySubject(await this.deps.grants.findHeldBy(keys, this.deps.clock.now())),
    ];
    return joiners.map(({ userId, subjectKeys, groups }) => {
      const gains = groups.flatMap((group) => gained.get(keyOfGroup(group)) ?? []);
      const all = new Map([...subjectKeys.flatMap((key) => held.get(key) ?? []), ...gains].map((it) => [it.role, it]));
      for (const grant of new Map(gains.map((it) => [it.role, it])).values()) {
        for (const id of rivalsOf(grant, policy)) {
          const rival = all.get(id);
          if (rival && !policy.isInert(rival)) return conflict(policy, userId, grant, rival);
        }
      }
      return null;
    });
  }

  /**
   * Writes that could conflict take turns within an instance. One that another has crossed all the same is undone, and
   * so perhaps are both.
   */
  private async guarding<T>(
    isAtStake: () => Promise<boolean>,
    obstacle: () => Promise<Explanation | null>,
    { write, undo }: Undoable<T>,
  ): Promise<T> {
    const writeAndCheck = async (): Promise<T> => {
      const written = await write();
      const crossed = (await isAtStake()) && (await obstacle());
      if (!crossed) return written;
      await undo(written);
      throw new ReasonedError(crossed);
    };
    if (!(await isAtStake())) return writeAndCheck();
    return this.inTurn('', async () => {
      const standing = await obstacle();
      if (standing) throw new ReasonedError(standing);
      return writeAndCheck();
    });
  }

  private async exclusiveGrantsOf(groups: readonly GroupRef[]): Promise<{ policy: AccessPolicy; grants: Grant[] }> {
    const keys = [...new Set(groups.map(keyOfGroup))];
    const all = keys.length > 0 ? await this.deps.grants.findHeldBy(keys, this.deps.clock.now()) : [];
    const policy = await this.deps.policyFinder.forGrants(all);
    return { policy, grants: all.filter((grant) => rivalsOf(grant, policy).length > 0 && !policy.isInert(grant)) };
  }

  private async grantsOfRoles(roles: readonly string[], { subject, scope }: Held): Promise<Grant[]> {
    const account = subject.kind === 'user' ? await this.deps.users.findByUid(subject.uid) : null;
    const subjectKeys = subject.kind === 'group' ? undefined : account ? subjectKeysOf(account) : [subjectKey(subject)];
    const within = { [PORTAL]: scope[PORTAL] ?? '' };
    const { grants, clock } = this.deps;
    const lists = roles.map((role) => readAll((page) => grants.list({ within, role, subjectKeys }, page, clock.now())));
    return (await Promise.all(lists)).flat();
  }

  /** Those who are disabled or shut out count, since letting them in again gives their roles back. */
  private async *peopleBehind(subject: Subject): AsyncIterable<Account> {
    const { users, memberships } = this.deps;
    const account = subject.kind === 'user' && (await users.findByUid(subject.uid));
    if (account) yield account;
    if (subject.kind !== 'group') return;
    if (isImplicitGroup(subject.name)) {
      // The store's query for an outside group leaves those out.
      const key = subjectKey(subject);
      for await (const batch of users.scan()) yield* batch.filter((it) => subjectKeysOf(it).includes(key));
      return;
    }
    for (let offset = 0, hasMore = true; hasMore; offset += MAX_PAGE_SIZE) {
      const page = await memberships.members(subject.uid, { offset, limit: MAX_PAGE_SIZE });
      yield* page.items;
      hasMore = page.hasMore;
    }
  }
}

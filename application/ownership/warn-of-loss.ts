import type { Grant } from '../../domain/access/grant.ts';
import { subjectKeysOf } from '../../domain/access/principal.ts';
import { ReasonedError } from '../../domain/errors.ts';
import type { Group } from '../../domain/groups/group.ts';
import { groupBy } from '../../domain/lists.ts';
import { checkBatch, type Page } from '../../domain/paging.ts';
import { groupSubject, subjectKey } from '../../domain/subject.ts';
import { fold } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';
import { requireInCharge } from '../groups/policies.ts';
import type { Needs } from '../needs.ts';
import { union } from '../support/batching.ts';
import { callerOf } from '../use-case/call.ts';
import { superAdmin } from '../use-case/policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { Managers } from './managers.ts';
import type { Loss, Ownerless } from './ownerless.ts';
import { MAX_FORESEEN, type Owners } from './owners.ts';

/** Parts of one change. */
interface Input {
  /** They would be shut out. */
  readonly userIds?: readonly string[] | undefined;
  /** They would be deleted. */
  readonly groups?: readonly string[] | undefined;
  readonly memberships?: readonly { readonly group: string; readonly userId: string }[] | undefined;
  readonly grantIds?: readonly string[] | undefined;
  /** They would stop being super admins. */
  readonly superAdminIds?: readonly string[] | undefined;
}

interface Change {
  readonly loss: Loss;
  /** Those that someone would lose. */
  readonly grants: readonly Grant[];
  readonly deletedKeys: ReadonlySet<string>;
}

const keyOf = (group: Group): string => subjectKey(groupSubject(group));
const nameKey = (name: string): string => fold(name.trim());

const MAX_NAMED = 100;

interface Deps extends Needs<'policyFinder' | 'grants' | 'groups' | 'users' | 'guard' | 'scheduler'> {
  owners: Owners;
  managers: Managers;
}

/** What a change would leave with nobody in charge, at once or sooner than it would have been. */
export class WarnOfLoss implements UseCase<Input, Page<Ownerless>> {
  readonly writes = 'never';
  /** What the policy read for a call, so that `run` need not read it again. */
  private readonly judged = new WeakMap<Input, Grant[]>();
  readonly policy: PermissionPolicy<Input> = async (input, call, guard) => {
    const caller = callerOf(call);
    if (input.userIds) await guard.requireDuty(caller, 'manageUsers');
    if (input.superAdminIds) await superAdmin(input, call, guard);
    for (const group of (await this.findGroups(input)).values()) await requireInCharge(caller, group, guard);
    const grants = await this.findGrants(input);
    this.judged.set(input, grants);
    const obstacle = await guard.obstacleToGranting(caller, grants);
    if (obstacle) throw new ReasonedError(obstacle);
  };

  constructor(private readonly deps: Deps) {}

  async run(input: Input): Promise<Page<Ownerless>> {
    const { owners, managers, policyFinder, scheduler } = this.deps;
    const change = await this.read(input);
    const { loss } = change;
    const policy = await policyFinder.forGrants(change.grants);
    const configuring = policy.permissionFor('configure') ?? '';
    const granting = change.grants.filter(
      ({ role }) => policy.grantingPermissionsOf(role).length > 0 || policy.roleIncludes(role, configuring),
    );
    const [wholes, groups] = [await owners.ownedBy(granting, loss), await this.groupsAtStake(granting, change)];
    const found: Ownerless[] = [];
    for (const whole of wholes.slice(0, MAX_FORESEEN)) {
      const after = await owners.ownedUntil(whole, loss);
      if (after < Infinity && after < (await owners.ownedUntil(whole))) found.push(owners.describe(whole, after));
      await scheduler.pauseIfDue();
    }
    for (const group of groups.slice(0, MAX_FORESEEN)) {
      const trouble = await managers.troubleWith(group, loss);
      if (trouble && !(await managers.troubleWith(group))) found.push(trouble);
      await scheduler.pauseIfDue();
    }
    const isCut = Math.max(wholes.length, groups.length) > MAX_FORESEEN;
    return { items: found.slice(0, MAX_NAMED), hasMore: isCut || found.length > MAX_NAMED };
  }

  private async read(input: Input): Promise<Change> {
    const { users, guard } = this.deps;
    const { userIds = [], superAdminIds = [], memberships = [] } = input;
    const groups = await this.findGroups(input);
    const keysOf = (name: string): string[] => [groups.get(nameKey(name)) ?? []].flat().map(keyOf);
    const shutOut = await users.findByUserIds(checkBatch(userIds, 'userIds').map(nameKey));
    const demoted = await users.findByUserIds(checkBatch(superAdminIds, 'superAdminIds').map(nameKey));
    const demotedUids = new Set(demoted.map(({ uid }) => uid));
    const leaving = groupBy(memberships, ({ userId }) => nameKey(userId));
    const groupsLeft = new Map(
      (await users.findByUserIds([...leaving.keys()])).map(({ uid, userId }) => [
        uid,
        (leaving.get(nameKey(userId)) ?? []).flatMap(({ group }) => keysOf(group)),
      ]),
    );
    const deletedKeys = new Set(input.groups?.flatMap(keysOf));
    const held = await guard.grantsOf(union([...shutOut.map(subjectKeysOf), [...groups.values()].map(keyOf)]));
    const revoked = this.judged.get(input) ?? (await this.findGrants(input));
    const ending = [...revoked, ...held.filter(({ subject }) => deletedKeys.has(subjectKey(subject)))];
    const [userUids, grantIds] = [new Set(shutOut.map(({ uid }) => uid)), new Set(ending.map(({ id }) => id))];
    return { loss: { userUids, demotedUids, groupsLeft, grantIds }, grants: [...held, ...revoked], deletedKeys };
  }

  /** By folded name. What does not exist cannot be lost. */
  private async findGroups({ groups = [], memberships = [] }: Input): Promise<Map<string, Group>> {
    const names = [...checkBatch(groups, 'groups'), ...checkBatch(memberships, 'memberships').map((it) => it.group)];
    const found = await this.deps.groups.findByNames([...new Set(names.map(nameKey))]);
    return new Map(found.map((group) => [nameKey(group.name), group]));
  }

  private async findGrants({ grantIds = [] }: Input): Promise<Grant[]> {
    const { grants } = this.deps;
    const ids = [...new Set(checkBatch(grantIds, 'grantIds'))];
    if (ids.length === 0) return [];
    const found = await (grants.findByIds?.(ids) ?? Promise.all(ids.map((id) => grants.findById(id))));
    return found.filter((grant) => grant !== null);
  }

  /** Those whose manager would be shut out or demoted, or would lose a role that hands out others. */
  private async groupsAtStake(granting: readonly Grant[], { loss, deletedKeys }: Change): Promise<Group[]> {
    if (!loss.userUids?.size && !loss.demotedUids?.size && granting.length === 0) return [];
    const { groups, users } = this.deps;
    const holders = new Set(granting.map(({ subject }) => subjectKey(subject)));
    const ending = new Set(
      granting.filter(({ id }) => loss.grantIds?.has(id)).map(({ subject }) => subjectKey(subject)),
    );
    const loses = (account: Account): boolean =>
      Boolean(loss.groupsLeft?.get(account.uid)?.some((key) => holders.has(key))) ||
      subjectKeysOf(account).some((key) => ending.has(key));
    const found: Group[] = [];
    for await (const batch of groups.scan()) {
      const managed = batch.filter((group) => group.manager && !deletedKeys.has(keyOf(group)));
      const managers = await users.findByUserIds(managed.flatMap(({ manager }) => manager?.name ?? []));
      const losers = new Set([
        ...(loss.userUids ?? []),
        ...(loss.demotedUids ?? []),
        ...managers.filter(loses).map(({ uid }) => uid),
      ]);
      found.push(...managed.filter(({ manager }) => losers.has(manager?.uid ?? '')));
    }
    return found;
  }
}

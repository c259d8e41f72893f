import { type Group, type GroupRef, isMember, MAX_GROUPS_PER_USER } from '../../../domain/groups/group.ts';
import { batchesOf, groupBy } from '../../../domain/lists.ts';
import { because } from '../../../domain/reasons/explanation.ts';
import { memberId } from '../../../domain/set-up/managed.ts';
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import type { Membership } from '../../../domain/set-up/outcome.ts';
import { userSubject } from '../../../domain/subject.ts';
import { type Account, mayEnter } from '../../../domain/users/account.ts';
import type { Draft, Obstacle, Thing } from '../draft.ts';
import { nameOfMember } from '../names.ts';
import type { People } from './people.ts';

export interface Listed {
  readonly account: Account;
  readonly path: SetUpPath;
}

export function thingOfMember(member: Membership, path: SetUpPath, obstacle: Obstacle): Thing {
  return {
    kind: 'member',
    id: memberId(member.group.uid, member.account.uid),
    name: nameOfMember(member),
    path,
    obstacle,
  };
}

/** Each membership is managed by itself, so that one which is added by hand outlives a run. */
export class Members {
  /** By uid, how many groups each joins. */
  private readonly joins = new Map<string, number>();

  constructor(
    private readonly draft: Draft,
    private readonly people: People,
  ) {}

  joinersAmong(listed: readonly Listed[], group: GroupRef): Listed[] {
    return listed.filter(({ account }) => mayEnter(account) && !isMember(account, group));
  }

  /** For a group that is managed here. */
  async plan(group: Group, listed: readonly Listed[], { path, obstacle: toGroup }: Thing, isNew: boolean) {
    const { draft } = this;
    const { remarks, marks, steps, operations, deps, caller } = draft;
    const present = isNew ? [] : await draft.stored.membersOf(group);
    await marks.lookUp(
      'member',
      present.map(({ uid }) => memberId(group.uid, uid)),
    );
    const joiners = this.joinersAmong(listed, group).map(({ account }) => account);
    const isTold = !isNew && (draft.sight.readsAll || !(await toGroup()));
    const removed = await draft.reviewsThatRemoved(isTold ? joiners : [], (account) => ({
      kind: 'member',
      subject: userSubject(account),
      groupUid: group.uid,
      name: () => nameOfMember({ group, account }),
    }));
    const adding = draft.obstacleIn(() => joiners.length > 0 && deps.selfGrants.requireMayAdd(joiners, group, caller));
    const obstacle = async () => (await toGroup()) ?? adding();
    const joining: string[] = [];
    for (const { account, path: at } of listed) {
      const thing = thingOfMember({ group, account }, at, obstacle);
      const isIn = isMember(account, group);
      const why = mayEnter(account) ? removed.get(account) : because('driftLeaver', account);
      if (why) draft.holdBack(thing, why);
      if (why && !isIn) continue;
      if ((await draft.settle({ ...thing, present: isIn ? {} : null, wanted: {} })) !== 'create') continue;
      this.join({ group, account }, at);
      joining.push(account.userId);
    }
    for (const userIds of batchesOf(joining))
      steps.add('join', (call) => operations.app.addGroupMembers({ group: group.name, userIds }, call));

    const uids = new Set(listed.map(({ account }) => account.uid));
    for (const account of present) {
      const thing = thingOfMember({ group, account }, path, obstacle);
      if (!uids.has(account.uid) && !marks.mine('member', thing.id)) remarks.drifted(thing, because('driftAdded'));
    }
  }

  /** Call it once every group is planned. */
  async planLeaving(): Promise<void> {
    const { draft } = this;
    const { marks, stored, steps, operations, outcome } = draft;
    const left = marks.ofKind('member').filter(({ id }) => !marks.isKept('member', id));
    for (const [uid, ids] of groupBy(left, ({ id }) => id.slice(0, id.indexOf(' ')))) {
      const group = await draft.deps.groups.findByUid(uid);
      if (!group) continue;
      const obstacle = draft.obstacleTo(operations.useCases.removeGroupMembers, { group: group.name });
      const isLeaving = new Set(ids.map(({ id }) => id));
      const accounts = (await stored.membersOf(group)).filter((it) => isLeaving.has(memberId(uid, it.uid)));
      for (const account of accounts) {
        await draft.letGo('remove', thingOfMember({ group, account }, [], obstacle));
        outcome.members.removed.push({ group, account });
      }
      for (const userIds of batchesOf(accounts.map(({ userId }) => userId)))
        steps.add('leave', (call) => operations.app.removeGroupMembers({ group: group.name, userIds }, call));
    }
  }

  private join({ group: { uid, name }, account }: Membership, path: SetUpPath): void {
    const joins = (this.joins.get(account.uid) ?? 0) + 1;
    this.joins.set(account.uid, joins);
    if (account.groups.length + joins > MAX_GROUPS_PER_USER) {
      const why = because('inTooManyGroups', { userId: account.userId, most: MAX_GROUPS_PER_USER });
      this.draft.remarks.mistake(path, why);
    }
    this.people.need(account.uid);
    this.draft.outcome.members.added.push({ group: { uid, name }, account });
  }
}

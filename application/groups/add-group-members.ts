import { badInput } from '../../domain/errors.ts';
import { isMember, justDeleted, MAX_GROUPS_PER_USER } from '../../domain/groups/group.ts';
import { checkBatch } from '../../domain/paging.ts';
import { groupSubject } from '../../domain/subject.ts';
import { quote } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';
import type { SelfGrants } from '../access/lending/self-grants.ts';
import type { SubjectResolver } from '../access/subject-resolver.ts';
import type { UserDirectory } from '../accounts/user-directory.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { subjectEvent } from '../audit/events.ts';
import type { HistoryRecorder } from '../history/history-recorder.ts';
import type { Call } from '../use-case/call.ts';
import { callerOf } from '../use-case/call.ts';
import type { Needs } from '../use-case/needs.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import { type GroupView, viewGroup } from './group-view.ts';
import { type AboutGroup, canChangeGroup } from './policies.ts';

export interface MembersInput extends AboutGroup {
  readonly userIds: readonly string[];
}

function refuseMoreGroupsThan(most: number, accounts: readonly Account[]): void {
  const full = accounts.find((account) => account.groups.length > most);
  if (full) throw badInput(`${quote(full.userId)} is in ${MAX_GROUPS_PER_USER} groups, which is the most.`, 'userIds');
}

interface Deps extends Needs<'groups' | 'memberships' | 'users'> {
  subjectResolver: SubjectResolver;
  userDirectory: UserDirectory;
  selfGrants: SelfGrants;
  historyRecorder: HistoryRecorder;
  auditTrail: AuditTrail;
}

/** If any of the users is unknown, none is added. */
export class AddGroupMembers implements UseCase<MembersInput, GroupView> {
  readonly policy: PermissionPolicy<AboutGroup>;

  constructor(private readonly deps: Deps) {
    this.policy = canChangeGroup(deps.subjectResolver);
  }

  async run(input: MembersInput, call: Call): Promise<GroupView> {
    const group = await this.deps.subjectResolver.requireGroup(input.group);
    const accounts = await this.deps.userDirectory.accountsFor(checkBatch(input.userIds, 'userIds'), call);
    const joining = accounts.filter((account) => !isMember(account, group));
    if (joining.length === 0) return viewGroup(group);
    refuseMoreGroupsThan(MAX_GROUPS_PER_USER - 1, joining);
    await this.deps.selfGrants.requireMayAdd(joining, group, callerOf(call));
    const after = { members: joining.map((account) => account.userId) };
    await this.deps.auditTrail.change(
      call,
      [subjectEvent('group.members_added', groupSubject(group), { after })],
      async () => {
        const uids = joining.map((account) => account.uid);
        await this.deps.historyRecorder.keepAccounts(joining, []);
        await this.deps.memberships.add({ uid: group.uid, name: group.name }, uids);
        // Meanwhile the group may have been deleted, or parallel calls may each have found a user's last free place.
        const isThere = (await this.deps.groups.findByUid(group.uid)) !== null;
        const joined = await this.deps.users.findByUserIds(after.members);
        try {
          if (!isThere) throw justDeleted(group);
          refuseMoreGroupsThan(MAX_GROUPS_PER_USER, joined);
          return true;
        } catch (refusal) {
          await this.deps.memberships.remove(group.uid, uids);
          throw refusal;
        }
      },
    );
    return viewGroup(group);
  }
}

import type { MembershipRepository } from '../../domain/groups/group-repository.ts';
import { slicePage } from '../../domain/paging.ts';
import { sortedGroups } from '../storage/accounts.ts';
import { type AccountTable, inUserIdOrder } from './users.ts';

export function memoryMemberships(accounts: AccountTable): MembershipRepository {
  const leave = (groupUid: string, userUid: string) =>
    accounts.change(userUid, (account) => ({
      ...account,
      groups: account.groups.filter((group) => group.uid !== groupUid),
    }));
  return {
    async add(group, userUids) {
      for (const uid of userUids) {
        accounts.change(uid, (account) => ({ ...account, groups: sortedGroups([group, ...account.groups]) }));
      }
    },
    async remove(groupUid, userUids) {
      for (const uid of userUids) leave(groupUid, uid);
    },
    async removeAll(groupUid) {
      for (const { uid } of accounts.filter('group', [groupUid])) leave(groupUid, uid);
    },
    members: async (groupUid, page) => slicePage(inUserIdOrder(accounts.filter('group', [groupUid])), page),
  };
}

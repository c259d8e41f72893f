import { slicePage } from '../../../domain/paging.ts';
import type { MembershipRepository } from '../../../domain/users/membership-repository.ts';
import { joinGroup, leaveGroup } from '../changes.ts';
import { type AccountTable, inUserIdOrder } from './users.ts';

export function memoryMemberships(accounts: AccountTable): MembershipRepository {
  return {
    async add(group, userUids) {
      for (const uid of userUids) accounts.change(uid, joinGroup(group));
    },
    async remove(groupUid, userUids) {
      for (const uid of userUids) accounts.change(uid, leaveGroup(groupUid));
    },
    async removeAll(groupUid) {
      for (const { uid } of accounts.filter('group', [groupUid])) accounts.change(uid, leaveGroup(groupUid));
    },
    members: async (groupUid, page) => slicePage(inUserIdOrder(accounts.filter('group', [groupUid])), page),
  };
}

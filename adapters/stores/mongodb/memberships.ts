import type { Account } from '../../../domain/users/account.ts';
import type { MembershipRepository } from '../../../domain/users/membership-repository.ts';
import type { Records } from './records.ts';
import { BY_USER_KEY } from './user-search.ts';

const leave = (uid: string) => ({ $pull: { groups: { uid } } });

export function mongoMemberships(accounts: Records<Account>): MembershipRepository {
  return {
    add: ({ uid, name }, userUids) =>
      accounts.updateAll({ _id: { $in: userUids }, 'groups.uid': { $ne: uid } }, { $push: { groups: { uid, name } } }),
    remove: (groupUid, userUids) => accounts.updateAll({ _id: { $in: userUids } }, leave(groupUid)),
    removeAll: (groupUid) =>
      accounts.drain({ 'groups.uid': groupUid }, (step) => accounts.updateAll(step, leave(groupUid))),
    members: (groupUid, page) => accounts.page({ 'groups.uid': groupUid }, page, { sort: BY_USER_KEY }),
  };
}

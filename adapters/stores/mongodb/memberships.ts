import type { Document } from 'mongodb';
import { fold } from '../../../domain/text.ts';
import type { Account } from '../../../domain/users/account.ts';
import type { MembershipRepository, MembersOf } from '../../../domain/users/membership-repository.ts';
import { storedMembership } from '../accounts.ts';
import { BY_GROUP, BY_OUTSIDE_GROUP, MAY_ENTER } from './audience.ts';
import type { Query } from './documents.ts';
import type { Records } from './records.ts';
import { BY_USER_KEY, inTexts } from './user-search.ts';

const leave = (uid: string) => ({ $pull: { groups: { uid } } });

function queryFor({ groupUid, outsideGroup }: MembersOf): { query: Query; hint: Document } {
  if (groupUid !== undefined) return { query: { 'groups.uid': groupUid }, hint: BY_GROUP };
  if (outsideGroup === undefined) return { query: MAY_ENTER, hint: BY_USER_KEY };
  return { query: { outsideKeys: fold(outsideGroup), ...MAY_ENTER }, hint: BY_OUTSIDE_GROUP };
}

export function mongoMemberships(accounts: Records<Account>): MembershipRepository {
  return {
    add: (group, userUids) =>
      accounts.updateAll(
        { _id: { $in: userUids }, 'groups.uid': { $ne: group.uid } },
        { $push: { groups: storedMembership(group) } },
      ),
    remove: (groupUid, userUids) => accounts.updateAll({ _id: { $in: userUids } }, leave(groupUid)),
    removeAll: (groupUid) =>
      accounts.drain({ 'groups.uid': groupUid }, (step) => accounts.updateAll(step, leave(groupUid))),
    members: (groupUid, page) => accounts.page({ 'groups.uid': groupUid }, page, { sort: BY_USER_KEY }),
    search(of, keyword, page) {
      const { query, hint } = queryFor(of);
      return accounts.page({ ...query, ...inTexts(keyword) }, page, { sort: BY_USER_KEY, hint });
    },
    count(of) {
      const { query, hint } = queryFor(of);
      return accounts.count(query, { hint });
    },
  };
}

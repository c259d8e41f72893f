import { ROLE_USER } from '../../../domain/authorities/authority.ts';
import { fold } from '../../../domain/text.ts';
import type { Account } from '../../../domain/users/account.ts';
import type { Audience, UserRepository } from '../../../domain/users/user-repository.ts';
import { subjectIdTaken, updatableFields, withSortedLists } from '../accounts.ts';
import { containing, given, type Query } from './documents.ts';
import type { Layout, Records } from './records.ts';

export const USER_ID_ORDER = { userKey: 1 } as const;

const identityKey = (...parts: string[]): string => JSON.stringify(parts);

const updatableKeys = {
  // An account with no subject gets a key of its own, so that a plain unique index will do.
  identityKey: ({ uid, source, subjectId }: Account) =>
    subjectId === null ? identityKey(uid) : identityKey(source, subjectId),
  nameKey: (account: Account) => fold(account.name ?? ''),
  emailKey: (account: Account) => fold(account.email ?? ''),
  outsideKeys: (account: Account) => account.outsideGroups.map(fold),
};

export const USERS: Layout<Account> = {
  name: 'users',
  id: (account) => account.uid,
  keys: { userKey: (account) => fold(account.userId), ...updatableKeys },
  normalise: withSortedLists,
  indexes: [
    { key: { userKey: 1 }, unique: true },
    { key: { identityKey: 1 }, unique: true },
    { key: { authorities: 1, userKey: 1 } },
    { key: { 'groups.uid': 1, userKey: 1 } },
    { key: { outsideKeys: 1, userKey: 1 } },
  ],
};

function inAudience(audience: Audience): Query {
  if (audience.everyone) return {};
  return {
    $or: [
      { _id: { $in: audience.uids } },
      { userKey: { $in: audience.userIds.map(fold) } },
      { authorities: { $in: audience.authorities } },
      { 'groups.uid': { $in: audience.groupUids } },
      { outsideKeys: { $in: audience.outsideGroups.map(fold) } },
    ],
  };
}

export function mongoUsers(accounts: Records<Account>): UserRepository {
  return {
    ...accounts.collection(),
    findByUid: (uid) => accounts.find({ _id: uid }),
    findByUserId: (userId) => accounts.find({ userKey: fold(userId) }),
    findByUserIds: (userIds) => accounts.list({ userKey: { $in: userIds.map(fold) } }),
    findBySubject: (source, subjectId) => accounts.find({ identityKey: identityKey(source, subjectId) }),
    findBySubjects: (source, ids) => accounts.list({ identityKey: { $in: ids.map((id) => identityKey(source, id)) } }),
    search(query) {
      const part = containing(query.keyword);
      const matching = given({
        $or: query.keyword === '' ? undefined : [{ userKey: part }, { nameKey: part }, { emailKey: part }],
        enabled: query.includeDisabled ? undefined : true,
        source: query.exceptSources && { $nin: query.exceptSources },
      });
      return accounts.page(matching, USER_ID_ORDER, query);
    },
    among: (audience, page) =>
      accounts.page({ ...inAudience(audience), enabled: true, authorities: ROLE_USER }, USER_ID_ORDER, page),
    isEmpty: async () => (await accounts.find({})) === null,
    async update(account) {
      const keys = Object.entries(updatableKeys).map(([name, keyOf]) => [name, keyOf(account)]);
      const $set = { ...updatableFields(account), ...Object.fromEntries(keys) };
      const outcome = await accounts.tryUpdate({ _id: account.uid, version: account.version - 1 }, { $set });
      if (outcome === 'taken') throw subjectIdTaken();
      return outcome;
    },
    remove: (uid) => accounts.remove({ _id: uid }),
  };
}

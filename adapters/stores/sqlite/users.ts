import type { Page } from '../../../domain/paging.ts';
import { fold } from '../../../domain/text.ts';
import { type Account, LOCAL_SOURCE, mayEnter } from '../../../domain/users/account.ts';
import type { AccountFilter, AccountState } from '../../../domain/users/account-filter.ts';
import type { AccountQuery, UserRepository } from '../../../domain/users/user-repository.ts';
import { subjectIdTaken, updatableFields, withSortedLists } from '../accounts.ts';
import { canMatch } from '../text.ts';
import { allOf, type Condition } from './conditions.ts';
import { ANY, type Connection, listOf } from './connection.ts';
import { IN_TIME } from './long-reads.ts';
import { Table } from './table.ts';
import { tagIndex } from './tags.ts';
import { containing, MATCH_ORDER, MATCHING_USERS, UserSearchIndex } from './user-search.ts';

const BY_SUBJECT = 'source = ? AND subject_id = ?';

const uid = (account: Account): string => account.uid;
const userKey = (account: Account): string => fold(account.userId);

export const groupTag = (groupUid: string): string => `group:${groupUid}`;
export const outsideTag = (name: string): string => `outside:${fold(name)}`;

function tags(authorities: readonly string[], groupUids: readonly string[], outside: readonly string[]): string[] {
  return [
    ...authorities.map((authority) => `authority:${authority}`),
    ...groupUids.map(groupTag),
    ...outside.map(outsideTag),
  ];
}

function tagsOf({ authorities, groups, outsideGroups }: Account): string[] {
  const groupUids = groups.map((group) => group.uid);
  return tags(authorities, groupUids, outsideGroups);
}

export function accountTable(db: Connection): Table<Account> {
  return new Table<Account>(db, {
    name: 'users',
    keys: {
      uid,
      user_key: userKey,
      source: (account) => account.source,
      subject_id: (account) => account.subjectId,
      enabled: (account) => Number(account.enabled),
      may_enter: (account) => Number(mayEnter(account)),
    },
    followers: [tagIndex(db, 'user_tags', userKey, tagsOf), new UserSearchIndex(db)],
  });
}

const UNCLAIMED = `source = '${LOCAL_SOURCE}' AND data ->> 'passwordHash' IS NULL AND data ->> 'factors' IS NULL`;
/** Only administrators ask, so these read each record in turn and have no index. */
const STATES: Readonly<Record<AccountState, string>> = {
  invited: `${UNCLAIMED} AND data ->> '$.links[0]' IS NOT NULL`,
  noPassword: `${UNCLAIMED} AND data ->> '$.links[0]' IS NULL`,
  noFactor: `data ->> 'factors' IS NULL`,
  disabled: 'NOT enabled',
  authenticator: `data ->> '$.factors.authenticator' IS NOT NULL`,
};

function conditionsOf({
  state,
  source,
  signedInSince,
  notSignedInSince,
  createdBefore,
}: AccountFilter = {}): Condition[] {
  return [
    [`(${state && STATES[state]}) = ?`, state && 1],
    ['source = ?', source],
    [`data ->> 'lastSignInAt' >= ?`, signedInSince],
    [`coalesce(data ->> 'lastSignInAt' < ?, TRUE)`, notSignedInSince],
    [`data ->> 'createdAt' < ?`, createdBefore],
  ];
}

async function search(table: Table<Account>, query: AccountQuery): Promise<Page<Account>> {
  const keyword = fold(query.keyword);
  if (!canMatch(keyword)) return { items: [], hasMore: false };
  const filters: Condition[] = [
    ['enabled = ?', query.includeDisabled ? undefined : 1],
    [`source NOT IN ${ANY}`, query.exceptSources?.length ? listOf(query.exceptSources) : undefined],
    ...conditionsOf(query.filter),
  ];
  const { where, values } = allOf(keyword === '' ? filters : [...containing(keyword), ...filters]);
  const [from, order] = keyword === '' ? ['users', 'user_key'] : [MATCHING_USERS, MATCH_ORDER];
  return table.page(`SELECT data FROM ${from} WHERE ${where} ORDER BY ${order}`, values, query);
}

export function sqliteUsers(db: Connection, table: Table<Account>): UserRepository {
  const { insert, scan } = table.collection({ uid });
  const findByUserKey = table.cachedFinder('user_key', userKey);
  return {
    insert: (accounts) => insert(accounts.map(withSortedLists)),
    scan,
    findByUid: table.cachedFinder('uid', uid),
    findByUids: (uids) => table.list(`uid IN ${ANY}`, [listOf(uids)]),
    findByUserId: (userId) => findByUserKey(fold(userId)),
    findByUserIds: (userIds) => table.list(`user_key IN ${ANY}`, [listOf(userIds.map(fold))]),
    findLocalByEmail: (email) =>
      db.read(() =>
        table.rows(
          'SELECT data FROM user_texts CROSS JOIN users USING (user_key) WHERE email_key = ? AND source = ? LIMIT 2',
          [fold(email), LOCAL_SOURCE],
        ),
      ),
    findLocalByEmails: (emails) =>
      db.read(() =>
        table.rows(
          `SELECT data FROM user_texts CROSS JOIN users USING (user_key) WHERE email_key IN ${ANY} AND source = ?`,
          [listOf(emails.map(fold)), LOCAL_SOURCE],
        ),
      ),
    findByEmails: (emails) =>
      db.read(() =>
        table.rows(`SELECT data FROM user_texts CROSS JOIN users USING (user_key) WHERE email_key IN ${ANY}`, [
          listOf(emails.map(fold)),
        ]),
      ),
    findBySubject: table.finder(BY_SUBJECT),
    findBySubjects: (source, ids) => table.list(`source = ? AND subject_id IN ${ANY}`, [source, listOf(ids)]),
    search: (query) => search(table, query),
    among(audience, page) {
      const { after = '' } = audience;
      if (audience.everyone)
        return table.page(
          `SELECT data FROM users WHERE ${IN_TIME} AND may_enter AND user_key > ? ORDER BY user_key`,
          [after],
          page,
        );
      const sql = `SELECT data FROM users WHERE ${IN_TIME} AND may_enter AND user_key IN (
        SELECT owner FROM user_tags WHERE ${IN_TIME} AND tag IN ${ANY}
        UNION ALL SELECT user_key FROM users WHERE ${IN_TIME} AND uid IN ${ANY}
        UNION ALL SELECT value FROM json_each(?)
      ) AND +user_key > ? ORDER BY user_key`;
      const wanted = tags(audience.authorities, audience.groupUids, audience.outsideGroups);
      return table.page(sql, [...[wanted, audience.uids, audience.userIds.map(fold)].map(listOf), after], page);
    },
    isEmpty: () => db.read(() => db.value('SELECT min(uid) FROM users') === null),
    update: (account) =>
      table.update('uid = ?', [account.uid], (stored) => {
        if (stored.version !== account.version - 1) return null;
        const holder = table.get(BY_SUBJECT, [account.source, account.subjectId]);
        if (holder && holder.uid !== account.uid) throw subjectIdTaken();
        return { ...stored, ...updatableFields(account) };
      }),
    remove: async (userUid) => (await table.remove('uid = ?', [userUid])) > 0,
  };
}

import type { Account } from '../../../domain/users/account.ts';
import type { MembershipRepository } from '../../../domain/users/membership-repository.ts';
import { joinGroup, leaveGroup } from '../changes.ts';
import type { Connection } from './connection.ts';
import { IN_TIME } from './long-reads.ts';
import { STEP, type Table } from './table.ts';
import { groupTag } from './users.ts';

const MEMBERS = `user_tags CROSS JOIN users ON user_key = owner WHERE ${IN_TIME} AND tag = ?`;

export function sqliteMemberships(db: Connection, accounts: Table<Account>): MembershipRepository {
  const remove = (groupUid: string, userUids: readonly string[]): Promise<void> =>
    accounts.updateEach('uid = ?', userUids, leaveGroup(groupUid));
  return {
    add: (group, userUids) => accounts.updateEach('uid = ?', userUids, joinGroup(group)),
    remove,
    async removeAll(groupUid) {
      for (;;) {
        const some = await db.longColumn<string>(`SELECT uid FROM ${MEMBERS} LIMIT ${STEP}`, [groupTag(groupUid)]);
        await remove(groupUid, some);
        if (some.length < STEP) return;
      }
    },
    members: (groupUid, page) =>
      accounts.page(`SELECT data FROM ${MEMBERS} ORDER BY owner`, [groupTag(groupUid)], page),
  };
}

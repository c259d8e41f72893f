import type { MembershipRepository } from '../../../domain/groups/group-repository.ts';
import type { Account } from '../../../domain/users/account.ts';
import { type Change, joinGroup, leaveGroup } from '../changes.ts';
import type { Connection } from './connection.ts';
import { STEP, type Table } from './table.ts';
import { groupTag } from './users.ts';

const MEMBERS = 'user_tags CROSS JOIN users ON user_key = owner WHERE tag = ?';

export function sqliteMemberships(db: Connection, accounts: Table<Account>): MembershipRepository {
  const changeEach = (uids: readonly string[], change: Change<Account>): number =>
    uids.filter((uid) => accounts.change('uid = ?', [uid], change)).length;
  return {
    async add(group, userUids) {
      await db.write(() => changeEach(userUids, joinGroup(group)));
    },
    async remove(groupUid, userUids) {
      await db.write(() => changeEach(userUids, leaveGroup(groupUid)));
    },
    async removeAll(groupUid) {
      const some = () => db.column<string>(`SELECT uid FROM ${MEMBERS} LIMIT ${STEP}`, [groupTag(groupUid)]);
      let removed: number;
      do removed = await db.write(() => changeEach(some(), leaveGroup(groupUid)));
      while (removed === STEP);
    },
    members: (groupUid, page) =>
      accounts.page(`SELECT data FROM ${MEMBERS} ORDER BY owner`, [groupTag(groupUid)], page),
  };
}

import type { GroupRef } from '../../domain/groups/group.ts';
import { memberTag } from '../../domain/history/tags.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import { groupSubject, subjectKey } from '../../domain/subject.ts';
import type { Account } from '../../domain/users/account.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { subjectEvent } from '../audit/events.ts';
import type { HistoryRecorder } from '../history/history-recorder.ts';
import type { Call } from '../use-case/call.ts';
import type { Needs } from '../use-case/needs.ts';

/** Takes people out of a group, with an audit entry that names them. */
export class MemberRemoval {
  constructor(
    private readonly deps: Needs<'memberships'> & { historyRecorder: HistoryRecorder; auditTrail: AuditTrail },
  ) {}

  async remove(group: GroupRef, leaving: readonly Account[], call: Call): Promise<void> {
    if (leaving.length === 0) return;
    const before = { members: leaving.map((account) => account.userId) };
    const uids = leaving.map((account) => account.uid);
    await this.deps.auditTrail.change(
      call,
      [subjectEvent('group.members_removed', groupSubject(group), { before })],
      async () => {
        await this.deps.historyRecorder.keepAccounts(leaving, [memberTag(subjectKey(groupSubject(group)))]);
        await this.deps.memberships.remove(group.uid, uids);
        return true;
      },
    );
  }

  async removeAll(group: GroupRef, call: Call): Promise<void> {
    for (let hasMore = true; hasMore; ) {
      const page = await this.deps.memberships.members(group.uid, { offset: 0, limit: MAX_PAGE_SIZE });
      await this.remove(group, page.items, call);
      hasMore = page.hasMore;
    }
  }
}

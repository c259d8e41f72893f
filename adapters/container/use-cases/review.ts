import { GroupManagers } from '../../../application/groups/group-managers.ts';
import { DescribeLeaver } from '../../../application/review/describe-leaver.ts';
import { OffboardUser } from '../../../application/review/offboard-user.ts';
import { ReadAccessReport } from '../../../application/review/read-access-report.ts';
import { ReadTimeline } from '../../../application/review/read-timeline.ts';
import { SoleCharges } from '../../../application/review/sole-charges.ts';
import { StreamAccessReport } from '../../../application/review/stream-access-report.ts';
import { Succession } from '../../../application/review/succession.ts';
import type { Get } from '../bindings.ts';

export function reviewUseCases(get: Get) {
  const [policy, grants, clock, audit] = [get('AccessPolicy'), get('GrantRepository'), get('Clock'), get('AuditTrail')];
  const charges = new SoleCharges(policy, grants, get('UserRepository'), get('GroupRepository'), clock);
  const managers = new GroupManagers(get('GroupRepository'), audit);
  const succession = new Succession(
    get('UserDirectory'),
    get('Guard'),
    get('GrantManager'),
    get('SelfGrants'),
    managers,
  );
  const ofLeavers = [
    get('AccountManager'),
    get('UserDirectory'),
    get('SessionManager'),
    get('TokenManager'),
    get('RequestManager'),
    charges,
  ] as const;
  return {
    describeLeaver: new DescribeLeaver(...ofLeavers, get('KnownSecrets'), get('AuditLog'), get('BookmarkRepository')),
    offboardUser: new OffboardUser(...ofLeavers, succession, audit),
    readAccessReport: new ReadAccessReport(get('Moments'), get('ResourceDates'), get('Scheduler')),
    readTimeline: new ReadTimeline(
      policy,
      grants,
      get('HistoryRepository'),
      get('HistoryBook'),
      get('ResourceDates'),
      clock,
    ),
    streamAccessReport: new StreamAccessReport(get('Moments'), get('Scheduler')),
  };
}

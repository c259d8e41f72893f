import { GRANT } from './access.ts';
import { graphql, type ResultOf } from './graphql.ts';

export const ACCESS_REPORT = graphql(
  `query AccessReport($on: Scope!, $at: DateTime, $from: DateTime, $to: DateTime, $permission: String, $after: String, $limit: Int) {
    accessReport(on: $on, at: $at, from: $from, to: $to, permission: $permission, after: $after, limit: $limit) {
      next to lines {
        holder name permissions ifOwner startedAt endedAt addedBy addedAt email source
        signIn { lastSignInAt hasSecondFactor } grant { ...GrantParts }
      }
    }
  }`,
  [GRANT],
);

export type ReportPage = ResultOf<typeof ACCESS_REPORT>['accessReport'];
export type ReportLine = ReportPage['lines'][number];

export const ACCESS_TIMELINE = graphql(
  `query AccessTimeline($on: Scope!, $from: DateTime!, $permission: String, $limit: Int) {
    accessTimeline(on: $on, from: $from, permission: $permission, limit: $limit) {
      from to hasMore items { endedAt grant { ...GrantParts } }
      memberships { hasMore items { userId group startedAt endedAt } }
    }
  }`,
  [GRANT],
);

export type TimelineData = ResultOf<typeof ACCESS_TIMELINE>['accessTimeline'];

export const VOCABULARY = graphql(`query Vocabulary($portal: ID, $from: DateTime!, $to: DateTime) {
  vocabulary(portal: $portal, from: $from, to: $to) { permissions dimensions { name description values } }
}`);

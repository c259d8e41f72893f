import { GRANT } from './access.ts';
import { graphql, type ResultOf } from './graphql.ts';

export const ACCESS_REPORT = graphql(
  `query AccessReport($on: Scope!, $at: DateTime, $after: String, $limit: Int) {
    accessReport(on: $on, at: $at, after: $after, limit: $limit) {
      next lines { holder name permissions ifOwner grant { ...GrantParts } }
    }
  }`,
  [GRANT],
);

export type ReportLine = ResultOf<typeof ACCESS_REPORT>['accessReport']['lines'][number];

export const ACCESS_TIMELINE = graphql(
  `query AccessTimeline($on: Scope!, $from: DateTime!, $limit: Int) {
    accessTimeline(on: $on, from: $from, limit: $limit) { from to hasMore items { endedAt grant { ...GrantParts } } }
  }`,
  [GRANT],
);

export type TimelineData = ResultOf<typeof ACCESS_TIMELINE>['accessTimeline'];

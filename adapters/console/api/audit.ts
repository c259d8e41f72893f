import { graphql, type ResultOf, type VariablesOf } from './graphql.ts';

export const AUDIT = graphql(`
  query Audit($about: ID, $actor: String, $target: String, $kind: String, $within: Scope, $role: String, $from: DateTime, $to: DateTime, $offset: Int, $limit: Int) {
    audit(about: $about, actor: $actor, target: $target, kind: $kind, within: $within, role: $role, from: $from, to: $to, offset: $offset, limit: $limit) {
      hasMore items { id at kind actor via address setUp targetType target before after confirmed earlierNamesakes }
    }
  }
`);
export type AuditEntry = ResultOf<typeof AUDIT>['audit']['items'][number];
export type AuditFilter = Omit<VariablesOf<typeof AUDIT>, 'offset' | 'limit'>;

export const SIGN_INS = graphql(`query SignIns($utcOffsetMinutes: Int!) {
  signInsByDay(days: 14, utcOffsetMinutes: $utcOffsetMinutes) { date succeeded failed }
}`);

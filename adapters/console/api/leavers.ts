import { GRANT } from './access.ts';
import { graphql, type ResultOf } from './graphql.ts';

export const LEAVER = graphql(
  `query Leaver($userId: ID!) {
    leaver(userId: $userId) {
      user { userId uid name enabled isSuperAdmin }
      sessions tokens openRequests managedGroups services hasMoreSoleGrants isApolloSuperAdmin
      hasMoreClients clients { client { name title } signedInAt logout }
      soleGrants { ...GrantParts }
      otherGrantCount otherGrants { ...GrantParts }
      records { at by details }
    }
  }`,
  [GRANT],
);

export type Leaver = ResultOf<typeof LEAVER>['leaver'];

export const OFFBOARD_USER = graphql(`mutation OffboardUser($userId: ID!, $successor: ID, $note: String) {
  offboardUser(userId: $userId, successor: $successor, note: $note) { userId }
}`);

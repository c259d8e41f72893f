import { GRANT } from './access.ts';
import { graphql, type ResultOf } from './graphql.ts';

export const OWNERLESS_PARTS = graphql(
  `fragment OwnerlessParts on Ownerless { kind name scope cause manager startsAt }`,
);
export type Ownerless = ResultOf<typeof OWNERLESS_PARTS>;

export const OWNERLESS_AFTER = graphql(
  `query OwnerlessAfter($userIds: [ID!], $groups: [ID!], $memberships: [MembershipInput!], $grantIds: [ID!], $superAdminIds: [ID!]) {
    ownerlessAfter(userIds: $userIds, groups: $groups, memberships: $memberships, grantIds: $grantIds, superAdminIds: $superAdminIds) {
      hasMore items { ...OwnerlessParts }
    }
  }`,
  [OWNERLESS_PARTS],
);

export const GROUPS_NOT_HANDED_ON = graphql(`query GroupsNotHandedOn($userId: ID!, $successor: ID!) {
  groupsNotHandedOn(userId: $userId, successor: $successor)
}`);

export const SUSPENDED_GRANTS = graphql(
  `query SuspendedGrants($userId: ID!, $limit: Int) {
    suspendedGrants(userId: $userId, limit: $limit) { hasMore items { ...GrantParts } }
  }`,
  [GRANT],
);

import { graphql, type ResultOf } from './graphql.ts';

export const MANAGING = graphql(`fragment Managing on ManagingSetUp { name file commit }`);
export type ManagingSetUp = ResultOf<typeof MANAGING>;

export const MEMBERSHIP_MANAGED_BY = graphql(
  `query MembershipManagedBy($userId: ID!, $group: ID!) {
    user(userId: $userId) { membershipManagedBy(group: $group) { ...Managing } }
  }`,
  [MANAGING],
);

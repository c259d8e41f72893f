import { graphql } from './graphql.ts';
import { MANAGING } from './managed.ts';
import { MANAGED_USER, USER } from './users.ts';

export const SEARCH_GROUPS = graphql(
  `query SearchGroups($keyword: String, $offset: Int, $limit: Int) {
  groups(keyword: $keyword, offset: $offset, limit: $limit) { hasMore items { name manager managedBy { ...Managing } } }
}`,
  [MANAGING],
);

export const FIND_GROUP = graphql(
  `query FindGroup($name: ID!) { group(name: $name) { name uid manager managedBy { ...Managing } } }`,
  [MANAGING],
);

export const GROUP_MEMBERS = graphql(
  `query GroupMembers($group: ID!, $keyword: String, $offset: Int, $limit: Int) {
    groupMembers(group: $group, keyword: $keyword, offset: $offset, limit: $limit) {
      hasMore items { ...UserParts membershipManagedBy(group: $group) { ...Managing } }
    }
  }`,
  [USER, MANAGING],
);

/** For those who manage users. */
export const MANAGED_GROUP_MEMBERS = graphql(
  `query ManagedGroupMembers($group: ID!, $keyword: String, $offset: Int, $limit: Int) {
    groupMembers(group: $group, keyword: $keyword, offset: $offset, limit: $limit) {
      hasMore items { ...ManagedUserParts membershipManagedBy(group: $group) { ...Managing } }
    }
  }`,
  [MANAGED_USER, MANAGING],
);

export const COUNT_MEMBERS = graphql(`query CountMembers($group: ID!) { groupMemberCount(group: $group) }`);

export const CREATE_GROUP = graphql(`mutation CreateGroup($name: ID!, $manager: ID) {
  createGroup(name: $name, manager: $manager) { name }
}`);

export const SET_MANAGER = graphql(`mutation SetManager($group: ID!, $manager: ID) {
  setGroupManager(group: $group, manager: $manager) { name }
}`);

export const DELETE_GROUP = graphql(`mutation DeleteGroup($name: ID!) { deleteGroup(name: $name) }`);

export const ADD_MEMBERS = graphql(`mutation AddMembers($group: ID!, $userIds: [ID!]!) {
  addGroupMembers(group: $group, userIds: $userIds) { changedMembers }
}`);

export const REMOVE_MEMBERS = graphql(`mutation RemoveMembers($group: ID!, $userIds: [ID!]!) {
  removeGroupMembers(group: $group, userIds: $userIds) { changedMembers }
}`);

export const EVERYONE = 'everyone';

/** Not `everyone`, and not an outside group such as `ldap:admins`. */
export const isLocalGroup = (name: string): boolean => name !== EVERYONE && !name.includes(':');

export const GROUP_OBSTACLES = graphql(`query GroupObstacles($group: ID!, $userId: ID) {
  groupObstacles(group: $group, userId: $userId) { hasMore items { role scope contacts { userId name email } } }
}`);

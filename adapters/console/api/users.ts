import { graphql, type ResultOf } from './graphql.ts';

export const USER = graphql(`fragment UserParts on User {
  userId name email enabled source isSuperAdmin authorities groups
}`);
export type User = ResultOf<typeof USER>;

export const SEARCH_USERS = graphql(
  `query SearchUsers($keyword: String!, $includeDisabled: Boolean, $offset: Int, $limit: Int) {
    searchUsers(keyword: $keyword, includeDisabled: $includeDisabled, offset: $offset, limit: $limit) {
      hasMore items { ...UserParts }
    }
  }`,
  [USER],
);

export const FIND_USER = graphql(`query FindUser($userId: ID!) { user(userId: $userId) { ...UserParts } }`, [USER]);

export const USER_NAMES = graphql(`query UserNames($userIds: [ID!]!) {
  usersByIds(userIds: $userIds) { userId name enabled }
}`);

export const SAVE_USER = graphql(`mutation SaveUser($input: UserInput!, $isCreate: Boolean!) {
  createOrUpdateUser(input: $input, isCreate: $isCreate) { userId }
}`);

export const SET_ENABLED = graphql(`mutation SetEnabled($userId: ID!, $enabled: Boolean!) {
  setUserEnabled(userId: $userId, enabled: $enabled) { userId }
}`);

export const MOVE_USER = graphql(`mutation MoveUser($userId: ID!, $source: String!) {
  moveUser(userId: $userId, source: $source) { userId }
}`);

export const DELETE_USER = graphql(`mutation DeleteUser($userId: ID!) { deleteUser(userId: $userId) }`);

export const GRANT_AUTHORITY = graphql(`mutation GrantAuthority($userId: ID!, $authority: String!) {
  grantAuthority(userId: $userId, authority: $authority) { userId }
}`);

export const REVOKE_AUTHORITY = graphql(`mutation RevokeAuthority($userId: ID!, $authority: String!) {
  revokeAuthority(userId: $userId, authority: $authority) { userId }
}`);

export const CHANGE_PASSWORD = graphql(`mutation ChangePassword($currentPassword: String!, $newPassword: String!) {
  changePassword(currentPassword: $currentPassword, newPassword: $newPassword)
}`);

import { graphql, type ResultOf } from './graphql.ts';
import { MANAGING } from './managed.ts';

export const USER = graphql(`fragment UserParts on User {
  userId uid name givenName familyName email enabled source isSuperAdmin authorities groups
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

export const MANAGED_USER = graphql(
  `fragment ManagedUserParts on User {
    ...UserParts managedBy { ...Managing }
    standing {
      isEmailVerified hasPassword mustChangePassword hasSecondFactor isUnclaimed invitedUntil lastSignInAt
      hindrance lockedOutUntil
    }
  }`,
  [USER, MANAGING],
);

/** As those who manage users see them. */
export type ManagedUser = ResultOf<typeof MANAGED_USER>;

export const LIST_PEOPLE = graphql(
  `query ListPeople($keyword: String!, $offset: Int, $limit: Int) {
    searchUsers(keyword: $keyword, includeDisabled: true, offset: $offset, limit: $limit) {
      hasMore items { ...ManagedUserParts }
    }
  }`,
  [MANAGED_USER],
);

export const LIST_ACCOUNTS = graphql(
  `query ListAccounts(
    $keyword: String!, $state: AccountState, $source: String, $signedInSince: DateTime, $notSignedInSince: DateTime,
    $offset: Int, $limit: Int
  ) {
    accounts(
      keyword: $keyword, state: $state, source: $source, signedInSince: $signedInSince,
      notSignedInSince: $notSignedInSince, offset: $offset, limit: $limit
    ) { hasMore items { ...ManagedUserParts } }
  }`,
  [MANAGED_USER],
);

export const FIND_USER = graphql(`query FindUser($userId: ID!) { user(userId: $userId) { ...UserParts } }`, [USER]);

export const FIND_MANAGED_USER = graphql(
  `query FindManagedUser($userId: ID!) {
    user(userId: $userId) { ...ManagedUserParts }
    obstacleToReset(userId: $userId) { message needsNewSignIn }
  }`,
  [MANAGED_USER],
);

export type Obstacle = ResultOf<typeof FIND_MANAGED_USER>['obstacleToReset'];

export const GENERATE_PASSWORD = graphql(`query GeneratePassword { generatedPassword }`);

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

export const SHARED_EMAILS = graphql(`query SharedEmails($userId: ID!, $email: String) {
  sharedEmails(userId: $userId, email: $email) { email userIds }
}`);

export const REQUEST_EMAIL_PROOF = graphql(`mutation RequestEmailProof { requestEmailProof }`);

export const REFUSALS = graphql(`query Refusals($userId: ID!) {
  refusals(userId: $userId) {
    refusedAt step permission scope cause { reason values message } remedy { reason values message }
  }
}`);

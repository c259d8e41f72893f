import { graphql, type ResultOf } from './graphql.ts';
import { MANAGING } from './managed.ts';

export const GRANT = graphql(
  `fragment GrantParts on Grant {
  id role scope expiresAt createdAt createdBy renewedBy reason isInert subject { kind name } managedBy { ...Managing }
}`,
  [MANAGING],
);
export type Grant = ResultOf<typeof GRANT>;
export type Subject = Grant['subject'];

export function subjectInput({ kind, name }: Subject): { user: string } | { group: string } | { service: string } {
  return kind === 'USER' ? { user: name } : kind === 'GROUP' ? { group: name } : { service: name };
}

export const UID_OF = graphql(`query UidOf($subject: SubjectInput!) { uidOf(subject: $subject) }`);

export const GRANTS = graphql(
  `query Grants($within: Scope, $inherited: Boolean, $subject: SubjectInput, $role: String, $offset: Int, $limit: Int) {
    grants(within: $within, inherited: $inherited, subject: $subject, role: $role, offset: $offset, limit: $limit) {
      hasMore items { ...GrantParts }
    }
  }`,
  [GRANT],
);

export const ENTITLEMENTS = graphql(
  `query Entitlements($userId: ID, $offset: Int, $limit: Int) {
    entitlements(userId: $userId, offset: $offset, limit: $limit) {
      hasMore items { permissions ifOwner scope grant { ...GrantParts } }
    }
  }`,
  [GRANT],
);
export type Entitlement = ResultOf<typeof ENTITLEMENTS>['entitlements']['items'][number];

export const DENIAL = graphql(`fragment DenialParts on Denial { cause expiredGrant { ...GrantParts } }`, [GRANT]);
export type Denial = ResultOf<typeof DENIAL>;

export const CHECK = graphql(
  `query Check($userId: ID!, $permission: String!, $on: Scope!) {
    check(userId: $userId, questions: [{ permission: $permission, on: $on }], dryRun: true) { allowed grant { ...GrantParts } }
    denial(userId: $userId, permission: $permission, on: $on) { ...DenialParts }
  }`,
  [GRANT, DENIAL],
);

export const UNKNOWN_VALUES = graphql(`query UnknownValues($on: Scope!) {
  unknownValues(on: $on) { dimension value usual }
}`);

export const WHO_CAN = graphql(
  `query WhoCan($permission: String!, $on: Scope!, $at: DateTime, $offset: Int, $limit: Int) {
    whoCan(permission: $permission, on: $on, at: $at, partly: true, offset: $offset, limit: $limit) {
      hasMore
      items { user { userId name } parts { scope } decision { grant { ...GrantParts } } }
      services { name parts { scope } decision { grant { ...GrantParts } } }
    }
  }`,
  [GRANT],
);

export const RESOURCES = graphql(
  `query Resources($keyword: String, $offset: Int, $limit: Int) {
  resources(keyword: $keyword, offset: $offset, limit: $limit) { hasMore items { name scope isUnregistered managedBy { ...Managing } } }
}`,
  [MANAGING],
);

export const GRANT_ROLE = graphql(`
  mutation GrantRole($to: SubjectInput!, $role: String!, $on: Scope!, $expiresAt: DateTime, $reason: String) {
    grantRole(to: $to, role: $role, on: $on, expiresAt: $expiresAt, reason: $reason) { subject { name } }
  }
`);

export const GRANT_WARNINGS = graphql(`
  query GrantWarnings($to: SubjectInput, $role: String!, $on: Scope!, $expiresAt: DateTime) {
    grantWarnings(to: $to, role: $role, on: $on, expiresAt: $expiresAt) {
      shortens { id expiresAt managedBy { name } } lengthens { id expiresAt managedBy { name } }
      newValues { dimension value usual } lockedOutManager disabledHolder
    }
  }
`);

export const REVOKE_GRANT = graphql(`mutation RevokeGrant($id: ID!) { revokeGrant(id: $id) }`);

export const REGISTER_RESOURCE = graphql(`mutation RegisterResource($scope: Scope!, $owner: ID) {
  registerResource(scope: $scope, owner: $owner) { name }
}`);

export const DELETE_RESOURCE = graphql(`mutation DeleteResource($scope: Scope!) { deleteResource(scope: $scope) }`);

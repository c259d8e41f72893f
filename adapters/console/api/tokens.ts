import { graphql, type ResultOf } from './graphql.ts';
import { MANAGING } from './managed.ts';

export const TOKENS = graphql(`query Tokens($userId: ID, $service: ID) {
  tokens(userId: $userId, service: $service) { id name hint permissions scope expiresAt lastUsedAt needsRotation }
}`);
export type Token = ResultOf<typeof TOKENS>['tokens'][number];

export const CREATE_TOKEN = graphql(`
  mutation CreateToken($name: String!, $service: ID, $permissions: [String!], $on: Scope, $expiresAt: DateTime) {
    createToken(name: $name, service: $service, permissions: $permissions, on: $on, expiresAt: $expiresAt) { secret }
  }
`);

export const ROTATE_TOKEN = graphql(`mutation RotateToken($id: ID!, $hint: String) {
  rotateToken(id: $id, hint: $hint) { secret }
}`);

export const REVOKE_TOKEN = graphql(`mutation RevokeToken($id: ID!) { revokeToken(id: $id) }`);

export const SEARCH_SERVICES = graphql(
  `query SearchServices($keyword: String, $offset: Int, $limit: Int) {
  services(keyword: $keyword, offset: $offset, limit: $limit) {
    hasMore items { name uid description createdAt createdBy managedBy { ...Managing } }
  }
}`,
  [MANAGING],
);

export const CREATE_SERVICE = graphql(`mutation CreateService($name: ID!, $description: String) {
  createService(name: $name, description: $description) { name }
}`);

export const DELETE_SERVICE = graphql(`mutation DeleteService($name: ID!) { deleteService(name: $name) }`);

/** Before a service's name, wherever the API takes a user id. */
export const SERVICE_PREFIX = 'service:';

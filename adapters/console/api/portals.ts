import { DENIAL } from './access.ts';
import { graphql, type ResultOf } from './graphql.ts';
import { MANAGING } from './managed.ts';

/** The words for portals, which every policy has. */
export const PORTAL = '_portal';
export const ENTER = '_enter';
export const AREA = '_area';
export const ADMIT = '_admit';
export const ENTRY_ROLE = '_entry';
export const OWNER_ROLE = '_owner';
export const MAIN_AREA = 'main';

/** As against a role of the portal's own policy. */
export const isBuiltInRole = (role: string): boolean => role === ENTRY_ROLE || role === OWNER_ROLE;

const PORTAL_PARTS = graphql(
  `fragment PortalParts on Portal {
  name uid version title url scope secondFactor areas { name paths public secondFactor maxSignInMinutes } owners { kind name }
  groupFilter limitGroupList findable
  redirectUris postLogoutRedirectUris backchannelLogoutUri subjectIsUserId claimsByScope pkceOptional clientSecrets { createdAt expiresAt onlyAsks }
  maxSignInMinutes idTokenMinutes accessTokenMinutes offlineDays
  managedBy { ...Managing } policyManagedBy { ...Managing } secretManagedBy { ...Managing }
}`,
  [MANAGING],
);
export type Portal = ResultOf<typeof PORTAL_PARTS>;
export type Area = Portal['areas'][number];

export const MY_PORTALS = graphql(`query MyPortals { myPortals { name title url entrance redirectUris } }`);

export const SEARCH_PORTALS = graphql(
  `query SearchPortals($keyword: String, $offset: Int, $limit: Int) {
    portals(keyword: $keyword, offset: $offset, limit: $limit) { hasMore items { ...PortalParts } }
  }`,
  [PORTAL_PARTS],
);

export const FIND_PORTAL = graphql(`query FindPortal($name: ID!) { portal(name: $name) { ...PortalParts policy } }`, [
  PORTAL_PARTS,
]);
export type PortalWithPolicy = NonNullable<ResultOf<typeof FIND_PORTAL>['portal']>;

export const TRY_ADDRESS = graphql(
  `query TryAddress($url: String!, $userId: ID) {
  tryAddress(url: $url, userId: $userId) {
    allowed explanation { reason values message } portal { name title }
    areas { area { name public } secondFactor maxSignInMinutes decision { grant { subject { kind name } } } denial { ...DenialParts } }
  }
}`,
  [DENIAL],
);

export const SAVE_PORTAL = graphql(`mutation SavePortal($input: PortalInput!, $isCreate: Boolean) {
  savePortal(input: $input, isCreate: $isCreate) { name }
}`);

export const DELETE_PORTAL = graphql(`mutation DeletePortal($name: ID!) { deletePortal(name: $name) }`);

export const GRANT_ENTRY =
  graphql(`mutation GrantEntry($portal: ID!, $area: ID, $to: SubjectInput!, $expiresAt: DateTime, $reason: String) {
  grantEntry(portal: $portal, area: $area, to: $to, expiresAt: $expiresAt, reason: $reason) { subject { name } }
}`);

export const PROVIDER = graphql(`query Provider { provider { issuer explanation { reason values message } } }`);

export const CLIENT_SECRETS = graphql(`query ClientSecrets($name: ID!) {
  portal(name: $name) { clientSecrets { createdAt expiresAt lastUsedAt } }
}`);
export type ClientSecret = NonNullable<ResultOf<typeof CLIENT_SECRETS>['portal']>['clientSecrets'][number];

export const DELETE_CLIENT_SECRETS = graphql(`mutation DeleteClientSecrets($portal: ID!, $version: Int) {
  deleteClientSecrets(portal: $portal, version: $version)
}`);

export const CREATE_CLIENT_SECRET =
  graphql(`mutation CreateClientSecret($portal: ID!, $overlapHours: Int, $version: Int) {
  createClientSecret(portal: $portal, overlapHours: $overlapHours, keepOlder: true, version: $version)
}`);

export const SET_FINDABLE = graphql(`mutation SetFindable($name: ID!, $findable: Boolean!) {
  setPortalFindable(name: $name, findable: $findable) { name }
}`);

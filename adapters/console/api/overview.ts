import { GRANT } from './access.ts';
import { graphql } from './graphql.ts';
import { OWNERLESS_PARTS } from './ownership.ts';

export const OWNERLESS = graphql(
  `query Ownerless($after: String, $limit: Int) {
    found: ownerless(after: $after, limit: $limit) { next items { ...OwnerlessParts } }
  }`,
  [OWNERLESS_PARTS],
);

export const ADMINS_WITHOUT_FACTOR = graphql(`query AdminsWithoutFactor($after: String, $limit: Int) {
  found: adminsWithoutFactor(after: $after, limit: $limit) { next items { userId name email isSuperAdmin } }
}`);

export const DORMANT_ACCOUNTS = graphql(`query DormantAccounts($after: String, $limit: Int) {
  found: dormantAccounts(after: $after, limit: $limit) { next items { userId name isSuperAdmin standing { lastSignInAt } } }
}`);

export const UNUSED_GRANTS = graphql(
  `query UnusedGrants($after: String, $limit: Int) {
    found: unusedGrants(after: $after, limit: $limit) { next items { lastUsedAt grant { ...GrantParts } } }
  }`,
  [GRANT],
);

export const LEAVERS_TOKENS = graphql(`query LeaversTokens($after: String, $limit: Int) {
  found: leaversTokens(after: $after, limit: $limit) { next items { service leavers tokens { name hint } } }
}`);

export const ALL_ROLE_CONFLICTS = graphql(
  `query AllRoleConflicts($after: String, $limit: Int) {
    found: allRoleConflicts(after: $after, limit: $limit) { next items { holder grants { ...GrantParts } } }
  }`,
  [GRANT],
);

export const OVERDUE_REVIEWS = graphql(`query OverdueReviews($after: String, $limit: Int) {
  found: overdueReviews(after: $after, limit: $limit) { next items { id name dueAt } }
}`);

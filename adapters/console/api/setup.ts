import { graphql, type ResultOf } from './graphql.ts';
import { USER } from './users.ts';

export const SETUP = graphql(
  `query Setup {
    me { ...UserParts standing { isEmailVerified hasPassword } }
    setup {
      sources passwordMinLength sendsMail isStrict requestMaxMinutes isPolicyInUse
      policy {
        permissions
        dimensions { name description }
        roles { name description permissions grantedWith global }
        duties { audit checkAccess configure manageUsers registerResource }
      }
    }
  }`,
  [USER],
);
export type Me = NonNullable<ResultOf<typeof SETUP>['me']>;
export type Setup = ResultOf<typeof SETUP>['setup'];
export type Policy = Setup['policy'];

export const FIRST_STEPS = graphql(`query FirstSteps {
  searchUsers(limit: 1) { hasMore }
  portals(limit: 1) { items { name } }
  resources(limit: 1) { items { name } }
}`);

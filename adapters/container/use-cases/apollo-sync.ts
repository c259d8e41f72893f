import { SyncApplier } from '../../../application/transfer/apollo-sync/applier.ts';
import { PeopleReader } from '../../../application/transfer/apollo-sync/people.ts';
import { SyncPlanner } from '../../../application/transfer/apollo-sync/planner.ts';
import { SyncApollo } from '../../../application/transfer/apollo-sync/sync-apollo.ts';
import { WatchApollo } from '../../../application/transfer/apollo-sync/watch-apollo.ts';
import type { ApolloRoleConnector } from '../../../domain/transfer/apollo-roles.ts';
import type { Get } from '../bindings.ts';

// Loaded on demand, so that start-up does not pay for the driver.
const connector: ApolloRoleConnector = {
  open: async (...args) => (await import('../../transfer/apollo/role-table.ts')).openRoleTable(...args),
};

export function apolloSyncUseCases(get: Get) {
  const [policy, methods, clock, secrets] = [get('AccessPolicy'), get('SignInMethods'), get('Clock'), get('Secrets')];
  const [resources, grants, log] = [get('ResourceRepository'), get('GrantRepository'), get('AuditLog')];
  const people = new PeopleReader(get('UserRepository'), methods, get('AccountStatusCheck'), get('SuperAdmins'), clock);
  const planner = new SyncPlanner(
    policy,
    people,
    resources,
    grants,

    get('Facts'),
    clock,
    secrets,
  );
  const applier = new SyncApplier(resources, grants, get('GrantManager'), get('RetiredNames'), get('AuditTrail'));
  const syncApollo = new SyncApollo(connector, planner, applier, policy, get('BookmarkRepository'), secrets);
  return { syncApollo, watchApollo: new WatchApollo(syncApollo, connector, log, methods, clock, get('Scheduler')) };
}

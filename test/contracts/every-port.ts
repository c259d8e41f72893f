import { RECORD_KINDS } from '../../domain/storage/kinds.ts';
import type { Store } from '../../domain/storage/store.ts';
import { accountStatesContract } from './account-states.contract.ts';
import { auditContract } from './audit.contract.ts';
import { authoritiesContract } from './authorities.contract.ts';
import { bookmarksContract } from './bookmarks.contract.ts';
import { continuationsContract, pendingSeedsContract, submissionsContract } from './browsers.contract.ts';
import type { Contract } from './contract.ts';
import { factsContract } from './facts.contract.ts';
import { failuresContract } from './failures.contract.ts';
import { flowsContract } from './flows.contract.ts';
import { grantsContract } from './grants.contract.ts';
import { historyContract } from './history.contract.ts';
import { hourlyCountsContract } from './hourly-counts.contract.ts';
import { membershipsContract } from './memberships.contract.ts';
import { groupsContract, servicesContract } from './named.contract.ts';
import { passesContract, portalsContract } from './portals.contract.ts';
import { clientTokensContract, familiesContract, keysContract } from './provider.contract.ts';
import { requestsContract } from './requests.contract.ts';
import { resourcesContract } from './resources.contract.ts';
import { sessionsContract } from './sessions.contract.ts';
import { tokensContract } from './tokens.contract.ts';
import { userSearchContract } from './user-search.contract.ts';
import { usersContract } from './users.contract.ts';
import { usesContract } from './uses.contract.ts';

const CONTRACTS: Record<string, Contract[]> = {
  users: [usersContract, userSearchContract, accountStatesContract],
  authorities: [authoritiesContract],
  sessions: [sessionsContract],
  failures: [failuresContract],
  flows: [flowsContract],
  groups: [groupsContract],
  memberships: [membershipsContract],
  grants: [grantsContract],
  resources: [resourcesContract],
  services: [servicesContract],
  tokens: [tokensContract],
  portals: [portalsContract],
  passes: [passesContract],
  tokenFamilies: [familiesContract],
  clientTokens: [clientTokensContract],
  keys: [keysContract],
  bookmarks: [bookmarksContract],
  uses: [usesContract],
  requests: [requestsContract],
  facts: [factsContract],
  hourlyCounts: [hourlyCountsContract],
  submissions: [submissionsContract],
  continuations: [continuationsContract],
  pendingSeeds: [pendingSeedsContract],
  history: [historyContract],
  audit: [auditContract],
};

/** `openEmpty` is called for each test. */
export function describeEveryPort(openEmpty: () => Store | Promise<Store>): void {
  let store: Store;
  beforeEach(async () => {
    store = await openEmpty();
  });
  afterEach(() => store.close());

  test('answers a ping, and has no port without a contract', async () => {
    await store.ping();
    const { durably, ...required } = store;
    const covered = new Set([...Object.keys(CONTRACTS), ...Object.keys(RECORD_KINDS), 'ping', 'close']);
    expect(Object.keys(required).sort()).toEqual([...covered].sort());
  });

  describe.each(Object.entries(CONTRACTS))('%s', (_, contracts) => {
    for (const contract of contracts) contract(() => store);
  });
}

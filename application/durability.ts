import type { Store } from '../domain/store.ts';
import type { Call } from './call.ts';
import type { UseCaseList, UseCases } from './use-cases.ts';

/**
 * These only read, or write whenever they succeed, or must go on while the store takes no writes. Any other use case
 * may answer "it was already so", which has to be as durable as a write.
 */
const NEVER_ALREADY_SO: ReadonlySet<string> = new Set<keyof UseCaseList>([
  'identify',
  'verifyRequest',
  'checkAccess',
  'whoCan',
  'warnOfGrant',
  'findSubjectUid',
  'listRequests',
  'describeLeaver',
  'readAccessReport',
  'readTimeline',
  'streamAccessReport',
  'getMe',
  'findUsers',
  'searchUsers',
  'describeSetup',
  'describeAccount',
  'describeOwnFactors',
  'explainReset',
  'generatePassword',
  'listAccounts',
  'readLink',
  'listEntitlements',
  'listFileColumns',
  'listGrants',
  'listResources',
  'listSessions',
  'listTokens',
  'searchServices',
  'findWhomToAsk',
  'identifyVisitor',
  'verifyEntry',
  'findPortal',
  'findPortalTarget',
  'searchPortals',
  'listMyPortals',
  'listPortalOwners',
  'tryAddress',
  'beginHandOver',
  'issueHandOverCode',
  'finishHandOver',
  'finishSignOut',
  'checkClientSecret',
  'checkProvider',
  'findClient',
  'issueCode',
  'listPublicKeys',
  'openSigningKeys',
  'redeemClientToken',
  'resolveClientToken',
  'findGroup',
  'listGroupMembers',
  'searchGroups',
  'searchAudit',
  'countSignIns',
  'checkReady',
  'readMetrics',
  'signIn',
  'finishSecondStep',
  'beginPasskeySignIn',
  'signInWithPasskey',
  'beginPasskey',
  'beginJoiningWithPasskey',
  'beginTotp',
  'requestPasswordReset',
  'beginSignIn',
  'finishSignIn',
  'beginSilentFlow',
  'heartbeat',
  'createFirstAdmin',
  'removeExpired',
  'backUp',
  'watchApollo',
]);

export function madeDurable(useCases: UseCases, store: Pick<Store, 'durably'>): UseCases {
  const entries = Object.entries<(input: never, call: Call) => Promise<unknown>>(useCases).map(([name, run]) => {
    const durable: typeof run = (input, call) => store.durably?.(() => run(input, call)) ?? run(input, call);
    return [name, NEVER_ALREADY_SO.has(name) ? run : durable];
  });
  return Object.fromEntries(entries);
}

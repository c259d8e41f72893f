import { CheckClientSecret } from '../../../application/provider/check-client-secret.ts';
import { CheckProvider } from '../../../application/provider/check-provider.ts';
import { ClientIdentities } from '../../../application/provider/client-identities.ts';
import { ClientTokens } from '../../../application/provider/client-tokens.ts';
import { CreateClientSecret } from '../../../application/provider/create-client-secret.ts';
import { FindClient } from '../../../application/provider/find-client.ts';
import { IssueCode } from '../../../application/provider/issue-code.ts';
import { ListPublicKeys } from '../../../application/provider/list-public-keys.ts';
import { OpenSigningKeys } from '../../../application/provider/open-signing-keys.ts';
import { RedeemClientToken } from '../../../application/provider/redeem-client-token.ts';
import { ResolveClientToken } from '../../../application/provider/resolve-client-token.ts';
import { RevokeClientToken } from '../../../application/provider/revoke-client-token.ts';
import { RotateSigningKey } from '../../../application/provider/rotate-signing-key.ts';
import type { Get } from '../bindings.ts';

export function providerUseCases(get: Get) {
  const [portals, chains, keys] = [get('PortalRepository'), get('ChainRepository'), get('SigningKeys')];
  const [clock, secrets] = [get('Clock'), get('Secrets')];
  const identities = new ClientIdentities(get('PermissionValidator'), get('UserDirectory'), get('SignInMethods'));
  const tokens = new ClientTokens(get('ClientTokenRepository'), chains, clock, secrets);
  return {
    checkClientSecret: new CheckClientSecret(clock, secrets),
    checkProvider: new CheckProvider(keys, get('SignInMethods')),
    createClientSecret: new CreateClientSecret(portals, get('PortalFinder'), get('AuditTrail'), clock, secrets),
    findClient: new FindClient(portals, identities),
    issueCode: new IssueCode(identities, chains, tokens, get('PortalSignIns'), get('ClientSessions'), clock, secrets),
    listPublicKeys: new ListPublicKeys(keys),
    openSigningKeys: new OpenSigningKeys(keys),
    redeemClientToken: new RedeemClientToken(
      tokens,
      chains,
      get('SessionRepository'),
      get('Settings').sessionMax,
      get('HourlyCounts'),
      clock,
    ),
    resolveClientToken: new ResolveClientToken(tokens, chains, portals, get('SessionManager'), identities),
    revokeClientToken: new RevokeClientToken(tokens, chains),
    rotateSigningKey: new RotateSigningKey(get('SigningKeyRepository'), keys),
  };
}

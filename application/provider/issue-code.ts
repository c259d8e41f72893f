import { GatehouseError } from '../../domain/errors.ts';
import { hostOf } from '../../domain/portals/address.ts';
import type { Portal } from '../../domain/portals/portal.ts';
import { type Chain, type ChainRepository, CODE_LIFETIME_MS, chainSessionOf } from '../../domain/provider/chain.ts';
import type { Clock, Secrets } from '../../domain/system.ts';
import { type Call, callerOf, sessionOf } from '../call.ts';
import { allOf, bySession } from '../policies.ts';
import type { PortalSignIns } from '../portals/portal-sign-ins.ts';
import type { PermissionPolicy, UseCase } from '../use-case.ts';
import type { ClientIdentities } from './client-identities.ts';
import type { ClientSessions } from './client-sessions.ts';
import type { ClientTokens, NewClientToken } from './client-tokens.ts';

interface Input extends Omit<NewClientToken, 'kind'> {
  readonly portal: Portal;
  readonly issuer: string;
}

/** Signs the caller in to a client: it stores a code, and a chain that ends with it unless it is redeemed. */
export class IssueCode implements UseCase<Input, void> {
  readonly policy: PermissionPolicy<Input> = allOf<Input>(bySession, async ({ portal }, call) => {
    const identity = await this.identities.at(portal, callerOf(call));
    if (identity instanceof GatehouseError) throw identity;
  });

  constructor(
    private readonly identities: ClientIdentities,
    private readonly chains: ChainRepository,
    private readonly tokens: ClientTokens,
    private readonly signIns: PortalSignIns,
    private readonly clients: ClientSessions,
    private readonly clock: Clock,
    private readonly secrets: Secrets,
  ) {}

  async run({ portal, issuer, secret, data }: Input, call: Call): Promise<void> {
    const session = sessionOf(call);
    await this.signIns.count(session, portal);
    await this.clients.makeRoom(session.userUid);
    await this.signIns.record(session, portal, 'oidc', call);
    const { subject, sid, authenticatedAt } = this.identities.sessionAt(portal, call);
    const chain: Chain = {
      id: this.secrets.newId(),
      ...chainSessionOf(session, this.clock.now() + CODE_LIFETIME_MS),
      userUid: session.userUid,
      portalUid: portal.uid,
      portalHost: hostOf(portal.url),
      issuer,
      subject,
      sid,
      authenticatedAt,
      turn: 0,
    };
    await Promise.all([this.chains.insert(chain), this.tokens.add({ kind: 'code', secret, data }, chain, chain.turn)]);
  }
}

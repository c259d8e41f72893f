import { GatehouseError } from '../../domain/errors.ts';
import { hostKeyOf } from '../../domain/portals/address.ts';
import { entryTo, type Portal, stepUpAt } from '../../domain/portals/portal.ts';
import { CODE_LIFETIME_MS, familySessionOf, type TokenFamily } from '../../domain/provider/token-family.ts';
import type { Needs } from '../needs.ts';
import type { PortalSignIns } from '../portals/portal-sign-ins.ts';
import { type Call, callerOf, sessionOf } from '../use-case/call.ts';
import { allOf, bySession } from '../use-case/policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { ClientIdentities } from './client-identities.ts';
import type { ClientTokenManager, NewClientToken } from './client-token-manager.ts';

interface Input extends Omit<NewClientToken, 'kind'> {
  readonly portal: Portal;
  readonly issuer: string;
  /** The client asks for one in this request, whatever its portal takes. */
  readonly needsSecondFactor?: boolean;
  readonly asksForOffline?: boolean;
}

interface Deps extends Needs<'tokenFamilies' | 'clock' | 'secrets' | 'clientSessions' | 'refusalRecorder'> {
  clientIdentities: ClientIdentities;
  clientTokenManager: ClientTokenManager;
  portalSignIns: PortalSignIns;
}

/** Signs the caller in to a client: it stores a code, and a token family that ends with it unless it is redeemed. */
export class IssueCode implements UseCase<Input, void> {
  readonly writes = 'always';
  readonly policy: PermissionPolicy<Input> = allOf<Input>(bySession, async ({ portal, needsSecondFactor }, call) => {
    const caller = callerOf(call);
    const identity = await this.deps.clientIdentities.at(portal, caller);
    const refused =
      identity instanceof GatehouseError ? identity : needsSecondFactor && !identity.secondFactor && stepUpAt(portal);
    if (refused) throw this.deps.refusalRecorder.atPortal('client', caller, entryTo(portal), refused);
  });

  constructor(private readonly deps: Deps) {}

  async run({ portal, issuer, secret, data, asksForOffline }: Input, call: Call): Promise<void> {
    const session = sessionOf(call);
    await this.deps.portalSignIns.count(session, portal, 'client');
    await this.deps.clientSessions.makeRoom(session.userUid);
    // Without `change`, a repository could not prolong the family.
    const wantsOffline = Boolean(asksForOffline && portal.client.offlineDays && this.deps.tokenFamilies.change);
    await this.deps.portalSignIns.record(session, portal, 'oidc', call, wantsOffline);
    const identity = await this.deps.clientIdentities.at(portal, callerOf(call));
    if (identity instanceof GatehouseError) throw identity;
    const { subject, sid, areas, roles, authenticatedAt, isTimeKnown } = identity;
    const family: TokenFamily = {
      id: this.deps.secrets.newId(),
      ...familySessionOf(session, this.deps.clock.now() + CODE_LIFETIME_MS),
      userUid: session.userUid,
      portalUid: portal.uid,
      portalHost: hostKeyOf(portal),
      issuer,
      subject,
      sid,
      areas,
      ...(roles && { roles }),
      authenticatedAt,
      ...(!isTimeKnown && { isTimeUnknown: true }),
      turn: 0,
      ...(wantsOffline && { wantsOffline }),
    };
    await Promise.all([
      this.deps.tokenFamilies.insert(family),
      this.deps.clientTokenManager.add({ kind: 'code', secret, data }, family, family.turn, CODE_LIFETIME_MS),
    ]);
  }
}

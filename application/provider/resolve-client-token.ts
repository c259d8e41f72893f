import { GatehouseError } from '../../domain/errors.ts';
import { isClient } from '../../domain/portals/client.ts';
import { asSignedInAt } from '../../domain/portals/sign-in-age.ts';
import { exceeds, stillHolds } from '../../domain/provider/client-sign-in.ts';
import { becomesOffline, isOffline, offlineUntil } from '../../domain/provider/offline-family.ts';
import { afterUse } from '../../domain/provider/rotation.ts';
import { type ClientTokenKind, ENDED, knownAuthTimeOf } from '../../domain/provider/token-family.ts';
import type { Needs } from '../needs.ts';
import { anyone } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { ClientIdentities, ClientIdentity } from './client-identities.ts';
import type { ClientTokenManager, ShownToken } from './client-token-manager.ts';

interface Input {
  readonly kind: ClientTokenKind;
  readonly secret: string;
}

export interface ResolvedToken extends Pick<ShownToken, 'data' | 'issuedAt' | 'expiresAt'> {
  /** A code or a refresh token that can not be redeemed again. */
  readonly isUsed: boolean;
  /** Whether the scope `offline_access` is granted. */
  readonly isOffline: boolean;
  readonly identity: ClientIdentity;
  /** How much longer its claims hold, unless something is changed. */
  readonly holdsMs: number;
}

interface Deps extends Needs<'tokenFamilies' | 'portals' | 'callerFinder' | 'clock' | 'clientSessions'> {
  clientTokenManager: ClientTokenManager;
  clientIdentities: ClientIdentities;
}

/** Whom a client's code or token stands for. Its session, its client and the person's entry are all checked anew. */
export class ResolveClientToken implements UseCase<Input, ResolvedToken | null> {
  readonly writes = 'never';
  readonly policy = anyone;

  constructor(private readonly deps: Deps) {}

  async run({ kind, secret }: Input): Promise<ResolvedToken | null> {
    const found = await this.deps.clientTokenManager.find(secret);
    if (!found?.isLive || found.token.kind !== kind || found.family.turn === ENDED) return null;
    const { token, family } = found;
    // By its host, under which the stores cache it. So a portal that moves to another ends its families.
    const [caller, portals] = await Promise.all([
      this.deps.callerFinder.findBySessionHash(family.sessionHash),
      this.deps.portals.findByHost(family.portalHost),
    ]);
    if (!caller || (isOffline(family) && caller.session?.id !== family.sessionId)) return null;
    const portal = portals.find(({ uid }) => uid === family.portalUid);
    const endsAt = portal && isOffline(family) ? offlineUntil(family, portal) : Infinity;
    const isCurrent = portal && isClient(portal.client) && this.deps.clock.now() < endsAt;
    const identity =
      isCurrent &&
      (await this.deps.clientIdentities.at(portal, asSignedInAt(caller, knownAuthTimeOf(family)), { isUse: true }));
    if (!portal || !identity || identity instanceof GatehouseError || !stillHolds(family, identity)) {
      // A client that has been refused forgets its tokens, which must not come back to life.
      await this.deps.tokenFamilies.end(family.id);
      return null;
    }
    if (kind === 'code' || exceeds(identity, family)) await this.deps.clientSessions.noteTold(family, portal, identity);
    return {
      data: token.data,
      issuedAt: token.issuedAt,
      expiresAt: Math.min(token.expiresAt, endsAt),
      isOffline: isOffline(family) || becomesOffline(family, portal),
      isUsed: kind !== 'access' && afterUse(family, token, this.deps.clock.now()) === 'reuse',
      identity: { ...identity, authenticatedAt: family.authenticatedAt },
      holdsMs: identity.holdsUntil - this.deps.clock.now(),
    };
  }
}

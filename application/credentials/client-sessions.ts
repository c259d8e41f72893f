import { isLive } from '../../domain/collection.ts';
import { groupBy } from '../../domain/lists.ts';
import { type Chain, chainSessionOf, chainsOf, MAX_CHAINS_PER_USER } from '../../domain/provider/chain.ts';
import { clientSessionOf, surplusOf } from '../../domain/provider/chain-surplus.ts';
import type { LogoutSender } from '../../domain/provider/logout-sender.ts';
import { type Session, sidOf } from '../../domain/sessions/session.ts';
import type { FollowUps } from '../../domain/system.ts';
import type { Account } from '../../domain/users/account.ts';
import type { Needs } from '../use-case/needs.ts';

const idsOf = (chains: readonly Chain[]): string[] => chains.map(({ id }) => id);

interface Deps extends Needs<'chains' | 'portals' | 'clock'> {
  logoutSender: LogoutSender;
  followUps: FollowUps;
}

/** Keeps the clients that a session was signed in to in step with it. */
export class ClientSessions {
  constructor(private readonly deps: Deps) {}

  /** For a session that continues another. */
  async carryOver(session: Session, endsAt: number): Promise<void> {
    for await (const batch of chainsOf(this.deps.chains, session.userUid)) {
      const own = batch.filter((chain) => chain.sid === sidOf(session) && isLive(chain, this.deps.clock.now()));
      if (own.length > 0) await this.deps.chains.moveTo(chainSessionOf(session, endsAt), idsOf(own));
    }
  }

  /** For a session that has ended. It never rejects. */
  afterSession(session: Session): Promise<void> {
    return this.end(session.userUid, ({ sid }) => sid === sidOf(session));
  }

  /** For an account whose epoch has moved. It never rejects. */
  afterEarlierSessions({ uid, sessionEpoch, sparedSessionId }: Account): Promise<void> {
    // Not those of a later epoch, which may have begun by the time that this is tried again.
    return this.end(uid, (chain) => chain.sessionEpoch < sessionEpoch && chain.sessionId !== sparedSessionId);
  }

  /** Before a chain is added. */
  async makeRoom(userUid: string): Promise<void> {
    const count = await this.deps.chains.countByUser?.(userUid, MAX_CHAINS_PER_USER);
    if (count !== undefined && count < MAX_CHAINS_PER_USER) return;
    const held: Chain[] = [];
    for await (const batch of chainsOf(this.deps.chains, userUid))
      if (held.push(...batch) >= MAX_CHAINS_PER_USER) break;
    if (held.length < MAX_CHAINS_PER_USER) return;
    const { ending, lastAtClient } = surplusOf(held, this.deps.clock.now());
    await this.tell(lastAtClient, new Set());
    await this.deps.chains.remove(idsOf(ending));
  }

  /** A chain stays until its client has been told, so work that is cut short can be done again. */
  private end(userUid: string, isEnding: (chain: Chain) => boolean): Promise<void> {
    const told = new Set<string>();
    return this.deps.followUps.run('telling portals of a sign-out', async () => {
      for await (const batch of chainsOf(this.deps.chains, userUid)) {
        const ending = batch.filter(isEnding);
        await this.tell(ending, told);
        if (ending.length > 0) await this.deps.chains.remove(idsOf(ending));
      }
    });
  }

  private async tell(chains: readonly Chain[], told: Set<string>): Promise<void> {
    const untold = chains.filter((chain) => !told.has(clientSessionOf(chain)));
    for (const [portalUid, own] of groupBy(untold, (chain) => chain.portalUid)) {
      const portal = await this.deps.portals.findByUid(portalUid);
      const uri = portal?.client.backchannelLogoutUri;
      for (const [key, { issuer, subject, sid }] of new Map(own.map((chain) => [clientSessionOf(chain), chain]))) {
        if (uri) this.deps.logoutSender.send({ clientId: portal.name, uri, issuer, subject, sid });
        told.add(key);
      }
    }
  }
}

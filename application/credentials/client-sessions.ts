import { isLive } from '../../domain/collection.ts';
import { groupBy } from '../../domain/lists.ts';
import { clientSessionOf, surplusOf } from '../../domain/provider/surplus-families.ts';
import {
  familiesOf,
  familySessionOf,
  MAX_FAMILIES_PER_USER,
  type TokenFamily,
} from '../../domain/provider/token-family.ts';
import { type Session, sidOf } from '../../domain/sessions/session.ts';
import type { Account } from '../../domain/users/account.ts';
import type { CoreNeeds } from '../use-case/environment.ts';

const idsOf = (families: readonly TokenFamily[]): string[] => families.map(({ id }) => id);

/** Keeps the clients that a session was signed in to in step with it. */
export class ClientSessions {
  constructor(private readonly deps: CoreNeeds<'tokenFamilies' | 'portals' | 'clock' | 'logoutSender' | 'followUps'>) {}

  /** For a session that continues another. */
  async carryOver(session: Session, endsAt: number): Promise<void> {
    for await (const batch of familiesOf(this.deps.tokenFamilies, session.userUid)) {
      const own = batch.filter((family) => family.sid === sidOf(session) && isLive(family, this.deps.clock.now()));
      if (own.length > 0) await this.deps.tokenFamilies.moveTo(familySessionOf(session, endsAt), idsOf(own));
    }
  }

  /** For a session that has ended. It never rejects. */
  afterSession(session: Session): Promise<void> {
    return this.end(session.userUid, ({ sid }) => sid === sidOf(session));
  }

  /** For an account whose epoch has moved. It never rejects. */
  afterEarlierSessions({ uid, sessionEpoch, sparedSessionId }: Account): Promise<void> {
    // Not those of a later epoch, which may have begun by the time that this is tried again.
    return this.end(uid, (family) => family.sessionEpoch < sessionEpoch && family.sessionId !== sparedSessionId);
  }

  /** Before a token family is added. */
  async makeRoom(userUid: string): Promise<void> {
    const count = await this.deps.tokenFamilies.countByUser?.(userUid, MAX_FAMILIES_PER_USER);
    if (count !== undefined && count < MAX_FAMILIES_PER_USER) return;
    const held: TokenFamily[] = [];
    for await (const batch of familiesOf(this.deps.tokenFamilies, userUid))
      if (held.push(...batch) >= MAX_FAMILIES_PER_USER) break;
    if (held.length < MAX_FAMILIES_PER_USER) return;
    const { ending, lastAtClient } = surplusOf(held, this.deps.clock.now());
    await this.tell(lastAtClient, new Set());
    await this.deps.tokenFamilies.remove(idsOf(ending));
  }

  /** A family stays until its client has been told, so work that is cut short can be done again. */
  private end(userUid: string, isEnding: (family: TokenFamily) => boolean): Promise<void> {
    const told = new Set<string>();
    return this.deps.followUps.run('telling portals of a sign-out', async () => {
      for await (const batch of familiesOf(this.deps.tokenFamilies, userUid)) {
        const ending = batch.filter(isEnding);
        await this.tell(ending, told);
        if (ending.length > 0) await this.deps.tokenFamilies.remove(idsOf(ending));
      }
    });
  }

  private async tell(families: readonly TokenFamily[], told: Set<string>): Promise<void> {
    const untold = families.filter((family) => !told.has(clientSessionOf(family)));
    for (const [portalUid, own] of groupBy(untold, (family) => family.portalUid)) {
      const portal = await this.deps.portals.findByUid(portalUid);
      const uri = portal?.client.backchannelLogoutUri;
      for (const [key, { issuer, subject, sid }] of new Map(own.map((family) => [clientSessionOf(family), family]))) {
        if (uri) this.deps.logoutSender.send({ clientId: portal.name, uri, issuer, subject, sid });
        told.add(key);
      }
    }
  }
}

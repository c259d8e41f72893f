import { type Chain, MAX_REDEMPTIONS_PER_HOUR, MAX_REDEMPTIONS_PER_HOUR_IN_ALL } from '../../domain/provider/chain.ts';
import { countTowards, type HourlyLimit } from '../support/hourly-limit.ts';
import type { Needs } from '../use-case/needs.ts';
import { anyone } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { ClientTokenManager, NewClientToken } from './client-token-manager.ts';

interface Input {
  /** A code or a refresh token. */
  readonly secret: string;
  /** The tokens that take its place. */
  readonly successors: readonly NewClientToken[];
}

const LIMIT: HourlyLimit = {
  most: MAX_REDEMPTIONS_PER_HOUR,
  message: `One person's tokens for one portal can be renewed at most ${MAX_REDEMPTIONS_PER_HOUR} times in an hour.`,
};

const LIMIT_IN_ALL: HourlyLimit = {
  most: MAX_REDEMPTIONS_PER_HOUR_IN_ALL,
  message: `One person's tokens can be renewed at most ${MAX_REDEMPTIONS_PER_HOUR_IN_ALL} times in an hour, at all portals together.`,
};

interface Deps extends Needs<'chains' | 'sessions' | 'sessionLimits' | 'hourlyCounts' | 'clock'> {
  clientTokenManager: ClientTokenManager;
}

/** Uses it up, by one conditional write. False if it has been used: a thief may have been first, so its chain ends. */
export class RedeemClientToken implements UseCase<Input, boolean> {
  readonly writes = 'always';
  readonly policy = anyone;

  constructor(private readonly deps: Deps) {}

  async run({ secret, successors }: Input): Promise<boolean> {
    const found = await this.deps.clientTokenManager.find(secret);
    if (!found?.isLive || found.token.kind === 'access') return false;
    const { turn } = found.token;
    const chain = turn === 0 ? await this.untilSessionEnds(found.chain) : found.chain;
    await countTowards(
      LIMIT,
      this.deps.hourlyCounts,
      `renewals of ${chain.userUid} at ${chain.portalUid}`,
      this.deps.clock.now(),
    );
    await countTowards(LIMIT_IN_ALL, this.deps.hourlyCounts, `renewals of ${chain.userUid}`, this.deps.clock.now());
    // First, so that a client whose request fails on the way can send it again.
    await Promise.all(successors.map((next) => this.deps.clientTokenManager.add(next, chain, turn + 1)));
    if (await (turn === 0 ? this.begin(chain) : this.deps.chains.advance(chain.id, turn))) return true;
    await this.deps.chains.end(chain.id);
    return false;
  }

  /** A session that has just gone may have been continued by a new one. */
  private async untilSessionEnds(chain: Chain): Promise<Chain> {
    const session = await this.deps.sessions.findByHash(chain.sessionHash);
    return { ...chain, expiresAt: (session?.createdAt ?? this.deps.clock.now()) + this.deps.sessionLimits.maxMs };
  }

  private async begin({ id, sessionId, sessionHash, sessionEpoch, expiresAt }: Chain): Promise<boolean> {
    if (this.deps.chains.begin) return this.deps.chains.begin(id, expiresAt);
    await this.deps.chains.moveTo({ sessionId, sessionHash, sessionEpoch, expiresAt }, [id]);
    return this.deps.chains.advance(id, 0);
  }
}

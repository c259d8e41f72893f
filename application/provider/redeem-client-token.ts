import type { HourlyCounts } from '../../domain/hourly-count.ts';
import {
  type Chain,
  type ChainRepository,
  MAX_REDEMPTIONS_PER_HOUR,
  MAX_REDEMPTIONS_PER_HOUR_IN_ALL,
} from '../../domain/provider/chain.ts';
import type { SessionRepository } from '../../domain/sessions/session-repository.ts';
import type { Clock } from '../../domain/system.ts';
import { countTowards, type HourlyLimit } from '../hourly-limit.ts';
import { anyone } from '../policies.ts';
import type { UseCase } from '../use-case.ts';
import type { ClientTokens, NewClientToken } from './client-tokens.ts';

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

/** Uses it up, by one conditional write. False if it has been used: a thief may have been first, so its chain ends. */
export class RedeemClientToken implements UseCase<Input, boolean> {
  readonly policy = anyone;

  constructor(
    private readonly tokens: ClientTokens,
    private readonly chains: ChainRepository,
    private readonly sessions: SessionRepository,
    private readonly sessionMaxMs: number,
    private readonly hourlyCounts: HourlyCounts,
    private readonly clock: Clock,
  ) {}

  async run({ secret, successors }: Input): Promise<boolean> {
    const found = await this.tokens.find(secret);
    if (!found?.isLive || found.token.kind === 'access') return false;
    const { turn } = found.token;
    const chain = turn === 0 ? await this.untilSessionEnds(found.chain) : found.chain;
    await countTowards(
      LIMIT,
      this.hourlyCounts,
      `renewals of ${chain.userUid} at ${chain.portalUid}`,
      this.clock.now(),
    );
    await countTowards(LIMIT_IN_ALL, this.hourlyCounts, `renewals of ${chain.userUid}`, this.clock.now());
    // First, so that a client whose request fails on the way can send it again.
    await Promise.all(successors.map((next) => this.tokens.add(next, chain, turn + 1)));
    if (await (turn === 0 ? this.begin(chain) : this.chains.advance(chain.id, turn))) return true;
    await this.chains.end(chain.id);
    return false;
  }

  /** A session that has just gone may have been continued by a new one. */
  private async untilSessionEnds(chain: Chain): Promise<Chain> {
    const session = await this.sessions.findByHash(chain.sessionHash);
    return { ...chain, expiresAt: (session?.createdAt ?? this.clock.now()) + this.sessionMaxMs };
  }

  private async begin({ id, sessionId, sessionHash, sessionEpoch, expiresAt }: Chain): Promise<boolean> {
    if (this.chains.begin) return this.chains.begin(id, expiresAt);
    await this.chains.moveTo({ sessionId, sessionHash, sessionEpoch, expiresAt }, [id]);
    return this.chains.advance(id, 0);
  }
}

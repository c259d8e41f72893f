import { isLive } from '../../domain/collection.ts';
import {
  ACCESS_TOKEN_LIFETIME_MS,
  type Chain,
  type ClientToken,
  type ClientTokenKind,
  CODE_LIFETIME_MS,
} from '../../domain/provider/chain.ts';
import type { Needs } from '../use-case/needs.ts';

const LIFETIMES_MS: Readonly<Record<ClientTokenKind, number>> = {
  code: CODE_LIFETIME_MS,
  access: ACCESS_TOKEN_LIFETIME_MS,
  refresh: Infinity,
};

/** A code or a token, as the protocol has made it. */
export interface NewClientToken extends Pick<ClientToken, 'kind' | 'data'> {
  readonly secret: string;
}

/** Keeps clients' codes and tokens by their hashes. */
export class ClientTokenManager {
  constructor(private readonly deps: Needs<'clientTokens' | 'chains' | 'clock' | 'secrets'>) {}

  add({ kind, secret, data }: NewClientToken, chain: Chain, turn: number): Promise<void> {
    const expiresAt = Math.min(this.deps.clock.now() + LIFETIMES_MS[kind], chain.expiresAt);
    return this.deps.clientTokens.insert({
      secretHash: this.deps.secrets.digest(secret),
      kind,
      chainId: chain.id,
      turn,
      data,
      expiresAt,
    });
  }

  async find(secret: string): Promise<{ token: ClientToken; chain: Chain; isLive: boolean } | null> {
    const token = await this.deps.clientTokens.findByHash(this.deps.secrets.digest(secret));
    const chain = token && (await this.deps.chains.findById(token.chainId));
    return chain && { token, chain, isLive: isLive(token, this.deps.clock.now()) };
  }
}

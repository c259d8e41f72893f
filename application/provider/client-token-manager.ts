import { isLive } from '../../domain/collection.ts';
import {
  ACCESS_TOKEN_LIFETIME_MS,
  type ClientToken,
  type ClientTokenKind,
  CODE_LIFETIME_MS,
  type TokenFamily,
} from '../../domain/provider/token-family.ts';
import type { Needs } from '../needs.ts';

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
  constructor(private readonly deps: Needs<'clientTokens' | 'tokenFamilies' | 'clock' | 'secrets'>) {}

  add({ kind, secret, data }: NewClientToken, family: TokenFamily, turn: number): Promise<void> {
    const expiresAt = Math.min(this.deps.clock.now() + LIFETIMES_MS[kind], family.expiresAt);
    return this.deps.clientTokens.insert({
      secretHash: this.deps.secrets.digest(secret),
      kind,
      chainId: family.id,
      turn,
      data,
      expiresAt,
    });
  }

  async find(secret: string): Promise<{ token: ClientToken; family: TokenFamily; isLive: boolean } | null> {
    const token = await this.deps.clientTokens.findByHash(this.deps.secrets.digest(secret));
    const family = token && (await this.deps.tokenFamilies.findById(token.chainId));
    return family && { token, family, isLive: isLive(token, this.deps.clock.now()) };
  }
}

// An ID token is a credential at some clients, so it is read on arrival, and only what it says is passed on.
import type { FastifyRequest } from 'fastify';
import { SIGNING_ALGORITHM } from '../credentials/key-maker.ts';
import type { Web } from '../http/web.ts';

export interface Hint {
  readonly aud: string;
  readonly sub: string;
  readonly sid: string;
}

/** Null unless it is an ID token of ours. It has most often expired, which does not matter here. */
export async function readHint(
  token: string,
  { raw, call }: FastifyRequest,
  { useCases, site }: Web,
): Promise<Hint | null> {
  const { compactVerify, createLocalJWKSet } = await import('jose');
  const keys = createLocalJWKSet({ keys: (await useCases.listPublicKeys({}, call)).map((key) => JSON.parse(key)) });
  const verified = await compactVerify(token, keys, { algorithms: [SIGNING_ALGORITHM] }).catch(() => null);
  const claims = verified && JSON.parse(Buffer.from(verified.payload).toString());
  return claims?.iss === site.issuer(raw) && !('events' in claims) ? claims : null;
}

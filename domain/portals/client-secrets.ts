// How a client's secrets follow each other, and when each was last used.

import { type Collection, isLive } from '../collection.ts';
import { refusal } from '../errors.ts';
import type { RecordKind } from '../record-kind.ts';
import { hasTokenPrefix } from '../tokens/token.ts';
import type { ClientSecret } from './client.ts';

export const MAX_CLIENT_SECRETS = 10;
/** It is stored as a fast hash, which protects only what is too long to be guessed. */
export const MIN_CLIENT_SECRET_LENGTH = 32;
export const MAX_CLIENT_SECRET_LENGTH = 512;

/** One that the caller brings. No refusal repeats it. */
export function checkClientSecret(secret: string): string {
  if (secret.length < MIN_CLIENT_SECRET_LENGTH || secret.length > MAX_CLIENT_SECRET_LENGTH)
    throw refusal('clientSecretLength', { least: MIN_CLIENT_SECRET_LENGTH, most: MAX_CLIENT_SECRET_LENGTH });
  if (!/^[!-~]+$/.test(secret)) throw refusal('clientSecretCharacters');
  if (hasTokenPrefix(secret)) throw refusal('clientSecretIsToken');
  return secret;
}

/** It is kept apart from the portal, so that a sign-in neither raises the portal's version nor empties its caches. */
export interface SecretUse {
  readonly portalUid: string;
  readonly secretHash: string;
  readonly lastUsedAt: number;
}

export interface SecretUseRepository extends Collection<SecretUse> {
  /** A later time that is stored already stays. */
  note(use: SecretUse): Promise<void>;
  listOf(portalUids: readonly string[]): Promise<SecretUse[]>;
  /** Those of all the portal's secrets but these. */
  forget(portalUid: string, kept?: readonly ClientSecret[]): Promise<void>;
}

const keyOf = ({ portalUid, secretHash }: SecretUse): string => `${portalUid} ${secretHash}`;

export const SECRET_USES: RecordKind<SecretUse, SecretUseRepository> = {
  name: 'secretUses',
  fields: { portalUid: 'text', secretHash: 'text', lastUsedAt: 'number' },
  key: keyOf,
  indexes: ['portalUid'],
  expires: false,
  isBackedUp: true,
  port: ({ insert, scan, change, findBy, remove }) => ({
    insert,
    scan,
    async note(use) {
      await change(keyOf(use), (stored) => (stored && stored.lastUsedAt >= use.lastUsedAt ? null : use));
    },
    listOf: (portalUids) => findBy('portalUid', portalUids),
    async forget(portalUid, kept = []) {
      const uses = await findBy('portalUid', [portalUid]);
      const over = uses.filter((use) => !kept.some(({ secretHash }) => secretHash === use.secretHash));
      if (over.length > 0) await remove(over.map(keyOf));
    },
  }),
};

export const lastUseOf = ({ secretHash }: ClientSecret, uses: readonly SecretUse[]): number | null =>
  uses.find((use) => use.secretHash === secretHash)?.lastUsedAt ?? null;

/**
 * Those of the secrets that go on working beside a new one. Each ends with the overlap, unless it was to end sooner.
 * Where there is no room for all, the present one stays, and so do those that were used last.
 */
export function overlapping(
  secrets: readonly ClientSecret[],
  uses: readonly SecretUse[],
  overlapEndsAt: number,
  now: number,
): ClientSecret[] {
  const live = secrets
    .map((secret) => ({ ...secret, expiresAt: Math.min(secret.expiresAt ?? Infinity, overlapEndsAt) }))
    .filter((secret) => isLive(secret, now));
  const byUse = live.slice(1).sort((a, b) => (lastUseOf(b, uses) ?? 0) - (lastUseOf(a, uses) ?? 0));
  const crowdedOut = byUse.slice(MAX_CLIENT_SECRETS - 2);
  return live.filter((secret) => !crowdedOut.includes(secret));
}

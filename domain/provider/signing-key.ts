import type { Collection } from '../collection.ts';
import type { RecordKind } from '../record-kind.ts';

/** A new key is published for this long before it signs, so that clients which keep the keys for a while have it by then. */
export const KEY_NOTICE_MS = 60 * 60_000;

export interface KeyPair {
  /** As JSON Web Keys. */
  readonly publicKey: string;
  readonly privateKey: string;
}

export interface SigningKey extends Pick<KeyPair, 'publicKey'> {
  /** Counts from 1. Of several instances that make the next key at once, one wins. */
  readonly generation: number;
  readonly sealedPrivateKey: string;
  readonly createdAt: number;
  readonly signsFrom: number;
}

/** Unique key: `generation`. */
export interface SigningKeyRepository extends Collection<SigningKey> {
  /** The newest first. */
  list(): Promise<SigningKey[]>;
  removeBefore(generation: number): Promise<void>;
}

/** As text that sorts as the number does. */
const generationKey = ({ generation }: SigningKey): string => `${generation}`.padStart(10, '0');

export const SIGNING_KEYS: RecordKind<SigningKey, SigningKeyRepository> = {
  name: 'signingKeys',
  fields: {
    generation: 'number',
    publicKey: 'text',
    sealedPrivateKey: 'text',
    createdAt: 'number',
    signsFrom: 'number',
  },
  key: generationKey,
  expires: false,
  isBackedUp: true,
  port: ({ insert, scan, all, remove }) => ({
    insert,
    scan,
    list: async () => (await all()).reverse(),
    removeBefore: async (generation) =>
      remove((await all()).filter((key) => key.generation < generation).map(generationKey)),
  }),
};

export interface KeyMaker {
  newKeyPair(): Promise<KeyPair>;
}

/**
 * The one that signs, and then the others that are published: the next, and those that have signed within `keptMs`.
 * The keys are given newest first.
 */
export function keysInUse(keys: readonly SigningKey[], now: number, keptMs: number): SigningKey[] {
  const signing = keys.find((key) => key.signsFrom <= now) ?? keys.at(-1);
  const isRetired = (i: number): boolean => (keys[i - 1]?.signsFrom ?? now) + keptMs <= now;
  return signing ? [signing, ...keys.filter((key, i) => key !== signing && !isRetired(i))] : [];
}

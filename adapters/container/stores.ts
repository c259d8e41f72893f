import { dirname, join, resolve } from 'node:path';
import type { Store } from '../../domain/storage/store.ts';
import { givenKey, keyFile, passingKey, type SecretKey } from '../credentials/secret-key.ts';
import type { Settings } from './settings/definitions.ts';
import { withoutUrlPassword } from './url-password.ts';

export interface StoreUse {
  /** By a command, which serves no requests. */
  readonly isBulk?: boolean;
  /** By a command that must work on a MongoDB database that takes no writes. */
  readonly isReadOnly?: boolean | undefined;
  /** Told why opening takes long. */
  readonly progress?: (message: string) => void;
}

export function sqliteFileOf(store: string): string | null {
  return store.startsWith('sqlite:') ? resolve(store.replace(/^sqlite:(\/\/)?/, '')) : null;
}

/**
 * The file serves its whole folder, so that a backup that is restored beside the old store finds it. Instances on MongoDB
 * share no folder, so there the key must be set.
 */
export function secretKeyOf({ secretKey, store }: Settings): SecretKey {
  const file = sqliteFileOf(store);
  if (secretKey === undefined && file) return keyFile(join(dirname(file), 'secret.key'));
  return secretKey === undefined && store === 'memory:' ? passingKey() : givenKey(secretKey);
}

/** Drivers are loaded on demand, so that start-up pays only for the one in use. */
export async function openStore({ store: url, storeTimeout }: Settings, use: StoreUse = {}): Promise<Store> {
  if (url === 'memory:') return (await import('../stores/memory/memory-store.ts')).openMemoryStore();
  const file = sqliteFileOf(url);
  if (file) return (await import('../stores/sqlite/sqlite-store.ts')).openSqliteStore(file, use);
  return (await import('../stores/mongodb/mongodb-store.ts')).openMongoStore(url, { ...use, timeoutMs: storeTimeout });
}

/** For messages: without the password that a MongoDB URL may hold. */
export function describeStore(url: string): string {
  return url.startsWith('mongodb') ? withoutUrlPassword(url).replace(/\?.*/, '') : url;
}

import type { Account } from '../users/account.ts';

/** The stored state against which a password was right. It ends with any change to that state. */
export type Proof = Pick<Account, 'uid' | 'sessionEpoch' | 'passwordHash'>;

/** Remembers for a short while that a client's password was right, since HTTP Basic repeats it with every request. */
export interface ProofCache {
  find(client: string): Proof | undefined;
  hasPassword(client: string, password: string): boolean;
  add(client: string, password: string, proof: Proof): void;
  forget(client: string): void;
}

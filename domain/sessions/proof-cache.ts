/**
 * Remembers for a short while that a password was right, since HTTP Basic repeats it with every request.
 * A proof includes the stored state that it was checked against, so it cannot outlive a change to the account.
 * Its last part is the password, and a wrong one makes the cache forget the right one.
 */
export interface ProofCache {
  has(proof: readonly string[]): boolean;
  add(proof: readonly string[]): void;
}

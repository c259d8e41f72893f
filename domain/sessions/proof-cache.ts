/**
 * Remembers for a short while that a password was right, since HTTP Basic repeats it with every request.
 * A proof includes the stored state that it was checked against, so it cannot outlive a change to the account.
 */
export interface ProofCache {
  has(proof: readonly string[]): boolean;
  add(proof: readonly string[]): void;
}

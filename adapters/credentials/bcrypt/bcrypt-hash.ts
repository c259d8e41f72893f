/** A hash of higher cost would hold a thread for many seconds, so it counts as unreadable. */
export const MAX_COST = 16;
export const MIN_COST = 4;

const BCRYPT = /^(?:\{bcrypt\})?(\$2[aby]\$(\d\d)\$[./A-Za-z0-9]{53})$/;

export interface BcryptHash {
  /** Without Spring's `{bcrypt}` prefix. */
  readonly hash: string;
  readonly cost: number;
}

export function readBcryptHash(stored: string | null): BcryptHash | null {
  const [, hash, digits] = BCRYPT.exec(stored ?? '') ?? [];
  const cost = Number(digits);
  return hash && cost >= MIN_COST && cost <= MAX_COST ? { hash, cost } : null;
}

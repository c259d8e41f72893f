import { badInput } from '../../domain/errors.ts';

export function checkExpiry(expiresAt: number, now: number): number {
  if (expiresAt <= now) throw badInput('The expiry must lie in the future.', 'expiresAt');
  return expiresAt;
}

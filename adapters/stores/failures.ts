import { isLive } from '../../domain/collection.ts';
import type { FailureKey, Failures } from '../../domain/sessions/failure-counter.ts';

export const failureId = ({ account, network }: FailureKey): string => JSON.stringify([account, network]);

export function oneMoreFailure(stored: Failures | null, key: FailureKey, now: number, windowMs: number): Failures {
  if (stored && isLive(stored, now)) return { ...stored, count: stored.count + 1 };
  return { account: key.account, network: key.network, count: 1, expiresAt: now + windowMs };
}

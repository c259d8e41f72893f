// What bounds the memory of a report on a period. Whoever meets a limit tries again with less, and refuses only when it can not.
import { type GatehouseError, ReasonedError, refusal } from '../../domain/errors.ts';
import type { EarlierState, HistoryRepository } from '../../domain/history/earlier-state.ts';

/** Earlier states of grants, of accounts or of services that are read at once. */
export const MAX_STATES = 50_000;
/** The same for policies, which are far larger. */
export const MAX_POLICY_STATES = 2000;
/** Pairs of a grant's version and a policy's that are judged at once. */
export const MAX_JUDGED = 250_000;
export const MAX_LINES_OF_HOLDER = 50_000;

export const tooBusy = (): GatehouseError => refusal('periodTooBusy');

/** For a promise's `catch`. */
export function nullIfTooBusy(error: unknown): null {
  if (error instanceof ReasonedError && error.reason === 'periodTooBusy') return null;
  throw error;
}

export async function statesSince(
  history: HistoryRepository,
  tags: readonly string[],
  from: number,
  most = MAX_STATES,
): Promise<readonly EarlierState[]> {
  if (tags.length === 0) return [];
  const { items, hasMore } = await history.list(tags, from, most);
  if (hasMore) throw tooBusy();
  return items;
}

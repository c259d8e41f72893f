import { DAY_MS } from '../durations.ts';

/** Why Gatehouse does not see every use of some access. */
export type Blindness =
  /** Apollo decides from its own copy of the role. */
  | 'apollo'
  /** The portal is told of it in a claim or a header, and decides for itself. */
  | 'told'
  /** An embedding program's own validator decides. */
  | 'program';

/** When some access was last used. It is plain JSON, so it can be stored as it is. */
export type LastUse =
  /** `at` is the first use on the last day (in UTC) that had one, so show only its date. */
  | { readonly kind: 'used'; readonly at: number }
  /** There has been no use since recording began, or as far back as records are kept. The access may be younger. */
  | { readonly kind: 'unused'; readonly since: number }
  | { readonly kind: 'unknown'; readonly cause: Blindness };

/** Where only some uses are seen, an older one would suggest that there has been none since. */
const TELLING_FOR_MS = 30 * DAY_MS;

interface Evidence {
  /** The latest use on record. */
  readonly at: number | null;
  readonly blindness: Blindness | null;
  readonly recordedSince: number;
}

export function lastUseFrom({ at, blindness, recordedSince }: Evidence, now: number): LastUse {
  if (at !== null && (!blindness || now - at < TELLING_FOR_MS)) return { kind: 'used', at };
  return blindness ? { kind: 'unknown', cause: blindness } : { kind: 'unused', since: recordedSince };
}

/** Whether it is certain that there has been no use from that time on. Check also that the access is that old. */
export function isUnusedSince(lastUse: LastUse, time: number): boolean {
  if (lastUse.kind === 'unknown') return false;
  return lastUse.kind === 'used' ? endOfDay(lastUse.at) <= time : lastUse.since <= time;
}

/** The next midnight in UTC. */
export const endOfDay = (time: number): number => (Math.floor(time / DAY_MS) + 1) * DAY_MS;

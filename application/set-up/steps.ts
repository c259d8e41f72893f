import { addTo } from '../../domain/lists.ts';
import type { Call } from '../use-case/call.ts';

/**
 * The order of a run. All that takes access away comes before all that gives it, so a run that is cut off allows nothing
 * that was allowed neither before nor after. Only the caller's own rights go last, since the run needs them.
 */
const PHASES = [
  'revoke',
  'leave',
  'closeAddresses',
  'delete',
  'freeAddresses',
  'accounts',
  'create',
  'portals',
  'openAddresses',
  'policies',
  'join',
  'grant',
  // Each of these may end the right to the next, so the rights to all of them are checked first.
  'checkOwn',
  'endOwn',
] as const;

export type Phase = (typeof PHASES)[number];
export type Step = (call: Call) => Promise<unknown>;

export class Steps {
  private readonly byPhase = new Map<Phase, { step: Step; rank: number }[]>();

  /** Within a phase, a higher rank comes first. */
  add(phase: Phase, step: Step, rank = 0): void {
    addTo(this.byPhase, phase, { step, rank });
  }

  inOrder(): Step[] {
    return PHASES.flatMap((phase) => this.byPhase.get(phase)?.sort((a, b) => b.rank - a.rank) ?? []).map(
      ({ step }) => step,
    );
  }
}

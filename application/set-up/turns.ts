import { refusal } from '../../domain/errors.ts';
import { ignoreOutage } from '../../domain/recovery.ts';
import type { Turn } from '../../domain/set-up/turn.ts';
import type { Needs } from '../needs.ts';

/** After a crash, the next run waits this long. */
export const TURN_MS = 20_000;
const RENEW_MS = 4000;
const POLL_MS = 250;
const MAX_WAIT_MS = 120_000;

/** Keeps runs apart, on every instance. A run with nothing to do takes no turn, and so writes nothing. */
export class Turns {
  constructor(private readonly deps: Needs<'setUpTurns' | 'clock' | 'scheduler' | 'secrets'>) {}

  /** Waits until no run is under way, and returns the turn that came last. */
  async whenFree(): Promise<Turn | null> {
    for (let waited = 0; waited < MAX_WAIT_MS; waited += POLL_MS) {
      const turn = await this.deps.setUpTurns.find();
      if (!turn || turn.heldUntil <= this.deps.clock.now()) return turn;
      await this.deps.scheduler.wait(POLL_MS);
    }
    throw refusal('setUpBeingApplied');
  }

  /** Whether what has been read since is still all that runs have written. */
  async isStillLast(last: Turn | null): Promise<boolean> {
    const turn = await this.deps.setUpTurns.find();
    return turn?.runId === last?.runId && turn?.heldUntil === last?.heldUntil;
  }

  /** False if another run has come since `last`. The work calls `goOn` before each step, which rejects once the turn is lost. */
  async after(last: Turn | null, work: (goOn: () => Promise<void>) => Promise<void>): Promise<boolean> {
    const { setUpTurns, clock, scheduler, secrets } = this.deps;
    const runId = secrets.newId();
    let heldUntil = clock.now() + TURN_MS;
    if (!(await setUpTurns.pass(last?.runId ?? null, { runId, heldUntil }, (it) => it.heldUntil === last?.heldUntil)))
      return false;

    const renewIfDue = async (): Promise<boolean> => {
      const until = clock.now() + TURN_MS;
      if (until - heldUntil < RENEW_MS) return true;
      if (!(await setUpTurns.pass(runId, { runId, heldUntil: until }))) return false;
      heldUntil = until;
      return true;
    };
    let isOver = false;
    const working = work(async () => {
      if (!(await renewIfDue())) throw refusal('setUpTurnLost');
      await scheduler.pauseIfDue();
    }).finally(() => {
      isOver = true;
    });
    const ended = working.catch(() => {});
    // One step can outlast the turn, as deleting a large group does. The next `goOn` meets whatever fails here.
    while (!isOver) {
      await scheduler.waitAtMost(RENEW_MS, ended);
      if (!isOver) await renewIfDue().catch(() => {});
    }
    await setUpTurns.pass(runId, { runId, heldUntil: 0 }).catch(ignoreOutage);
    await working;
    return true;
  }
}

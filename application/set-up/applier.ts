import { refusal } from '../../domain/errors.ts';
import { groupBy } from '../../domain/lists.ts';
import { type ApplyRequest, mayBeApplied, type SetUpPlan } from '../../domain/set-up/plan.ts';
import { checkLine, fold } from '../../domain/text.ts';
import { storeEvent } from '../audit/events.ts';
import type { Call } from '../use-case/call.ts';
import type { Draft } from './draft.ts';
import type { SetUpNeeds } from './needs.ts';
import { planSetUp } from './planner.ts';
import { standingCheck } from './standing.ts';
import { Turns } from './turns.ts';

const MAX_FILE_LENGTH = 512;
const MAX_COMMIT_LENGTH = 128;
const MAX_KEEPERS = 20;
/** Each time, another run has come first. */
const MAX_ATTEMPTS = 20;

type GoOn = () => Promise<void>;

interface Prepared {
  readonly answer: SetUpPlan;
  /** Only if there is something to write, and nothing stops it. */
  readonly work?: (goOn: GoOn) => Promise<void>;
}

const checkOrigin = (text = '', field: string, maxLength: number): string | null =>
  checkLine(text.trim(), { label: { name: field }, field, maxLength }) || null;

const hasWork = ({ changes, marks, applied }: Draft): boolean =>
  changes.length > 0 || marks.haveWork || (applied !== null && !marks.areAnyLeft);

/** Whoever first applies a name keeps it, and so does whoever takes it over. */
function keepersAfter({ applied, request, caller }: Draft): readonly string[] {
  const { keepers = [] } = applied ?? {};
  if (applied && !request.adopt) return keepers;
  return [...new Set([...caller.subjectKeys.slice(0, 1), ...keepers])].slice(0, MAX_KEEPERS);
}

async function run(draft: Draft, call: Required<Pick<Call, 'setUp'>> & Call, goOn: GoOn): Promise<void> {
  const { deps, marks, steps, changes } = draft;
  const key = fold(draft.name);
  const record = { key, ...call.setUp, appliedAt: deps.clock.now(), keepers: keepersAfter(draft) };
  const requireStanding = standingCheck(draft);
  await requireStanding();
  const work = async (): Promise<void> => {
    await deps.appliedSetUps.put({ ...record, finishedRuns: marks.run - 1 });
    await marks.writeAhead(goOn);
    for (const step of steps.inOrder()) {
      await goOn();
      await requireStanding();
      await step(call);
    }
    await marks.writeBehind(goOn);
    await goOn();
    if (marks.areAnyLeft) await deps.appliedSetUps.put({ ...record, finishedRuns: marks.run });
    else await deps.appliedSetUps.remove(key);
  };
  // It only brings the marks up to date.
  if (changes.length === 0) return work();
  const counts = [...groupBy(changes, ({ action }) => action)].map(([action, some]) => [action, some.length]);
  await deps.auditTrail.job(call, storeEvent('data.applied', { ...call.setUp, ...Object.fromEntries(counts) }), work);
}

function decide(
  { secrets }: SetUpNeeds,
  plan: SetUpPlan,
  { force, confirmed }: ApplyRequest,
): Pick<SetUpPlan, 'isApplied' | 'fingerprint'> {
  if (!mayBeApplied(plan, true)) return { isApplied: false };
  if (confirmed === undefined ? mayBeApplied(plan, force) : plan.changes.length === 0) return { isApplied: true };
  const fingerprint = secrets.digest(JSON.stringify([plan.changes, plan.access]));
  return fingerprint === confirmed ? { isApplied: true } : { isApplied: false, fingerprint };
}

/** Plans while no other run is under way, and makes it so unless one has come meanwhile. */
export async function applySetUp(deps: SetUpNeeds, request: ApplyRequest, call: Call): Promise<SetUpPlan> {
  const file = checkOrigin(request.file, 'file', MAX_FILE_LENGTH);
  const commit = checkOrigin(request.commit, 'commit', MAX_COMMIT_LENGTH);
  const prepare = async (): Promise<Prepared> => {
    const { plan, draft } = await planSetUp(deps, request, call);
    const answer = { ...plan, ...decide(deps, plan, request) };
    if (!draft || !answer.isApplied || !hasWork(draft)) return { answer };
    return { answer, work: (goOn) => run(draft, { ...call, setUp: { name: draft.name, file, commit } }, goOn) };
  };
  const turns = new Turns(deps);
  let latest: Prepared | undefined;
  // Otherwise a row of short runs would come first every time. Only someone who has work to do gets this far.
  const planInTurn = async (goOn: GoOn): Promise<void> => {
    latest = await prepare();
    await goOn();
    await latest.work?.(goOn);
  };
  for (let attempts = 0; attempts < MAX_ATTEMPTS; attempts++) {
    const last = await turns.whenFree();
    if (latest?.work) {
      if (await turns.after(last, planInTurn)) return latest.answer;
      continue;
    }
    latest = await prepare();
    if (await (latest.work ? turns.after(last, latest.work) : turns.isStillLast(last))) return latest.answer;
  }
  throw refusal('setUpBeingApplied');
}

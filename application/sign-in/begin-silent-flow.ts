import type { Needs } from '../needs.ts';
import type { FlowRoute, StartedFlow } from '../sources/sign-in-flows.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { signedIn } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

/** Null unless one is due: a session makes one in each interval, however many tabs it has. */
export class BeginSilentFlow implements UseCase<FlowRoute, StartedFlow | null> {
  readonly writes = 'ifPossible';
  readonly policy = signedIn;

  constructor(private readonly deps: Needs<'signInMethods' | 'clock' | 'signInFlows' | 'leaseManager'>) {}

  async run(route: FlowRoute, call: Call): Promise<StartedFlow | null> {
    const { session } = callerOf(call);
    const silent = this.deps.signInMethods.source(route.source)?.redirect?.silentTrip;
    if (!silent || session?.source !== route.source) return null;
    const interval = Math.floor((this.deps.clock.now() - session.createdAt) / silent.intervalMs);
    if (!(await this.deps.leaseManager.acquire(['silent', session.id, interval], silent.intervalMs))) return null;
    return this.deps.signInFlows.start(route, (flow) => silent.begin(flow), session.id);
  }
}

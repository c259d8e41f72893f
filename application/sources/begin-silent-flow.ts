import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import type { Clock } from '../../domain/system.ts';
import { type Call, callerOf } from '../call.ts';
import { signedIn } from '../policies.ts';
import type { UseCase } from '../use-case.ts';
import type { Leases } from './leases.ts';
import type { FlowRoute, SignInFlows, StartedFlow } from './sign-in-flows.ts';

/** Null unless one is due: a session makes one in each interval, however many tabs it has. */
export class BeginSilentFlow implements UseCase<FlowRoute, StartedFlow | null> {
  readonly policy = signedIn;

  constructor(
    private readonly methods: SignInMethods,
    private readonly flows: SignInFlows,
    private readonly leases: Leases,
    private readonly clock: Clock,
  ) {}

  async run(route: FlowRoute, call: Call): Promise<StartedFlow | null> {
    const { session } = callerOf(call);
    const silent = this.methods.source(route.source)?.redirect?.silentTrip;
    if (!silent || session?.source !== route.source) return null;
    const interval = Math.floor((this.clock.now() - session.createdAt) / silent.intervalMs);
    if (!(await this.leases.acquire(['silent', session.id, interval], silent.intervalMs))) return null;
    return this.flows.start(route, (flow) => silent.begin(flow), session.id);
  }
}

import type { Needs } from '../needs.ts';
import { type FlowRoute, redirectSignInOf, type StartedFlow } from '../sources/sign-in-flows.ts';
import { anyone } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

export class BeginSignIn implements UseCase<FlowRoute, StartedFlow> {
  readonly writes = 'never';
  readonly policy = anyone;

  constructor(private readonly deps: Needs<'signInMethods' | 'signInFlows'>) {}

  async run(route: FlowRoute): Promise<StartedFlow> {
    const provider = redirectSignInOf(this.deps.signInMethods, route.source);
    return this.deps.signInFlows.start(route, (flow) => provider.begin(flow));
  }
}

import { anyone } from '../policies.ts';
import type { Needs } from '../use-case/needs.ts';
import type { UseCase } from '../use-case.ts';
import { type FlowRoute, redirectSignInOf, type SignInFlows, type StartedFlow } from './sign-in-flows.ts';

export class BeginSignIn implements UseCase<FlowRoute, StartedFlow> {
  readonly writes = 'never';
  readonly policy = anyone;

  constructor(private readonly deps: Needs<'signInMethods'> & { signInFlows: SignInFlows }) {}

  async run(route: FlowRoute): Promise<StartedFlow> {
    const provider = redirectSignInOf(this.deps.signInMethods, route.source);
    return this.deps.signInFlows.start(route, (flow) => provider.begin(flow));
  }
}

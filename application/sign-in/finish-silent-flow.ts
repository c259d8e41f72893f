import { hasCode } from '../../domain/errors.ts';
import type { Needs } from '../needs.ts';
import { type FlowCallback, redirectSignInOf, sessionRenewedBy, staleFlow } from '../sources/sign-in-flows.ts';
import type { Call } from '../use-case/call.ts';
import { anyone } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input extends FlowCallback {
  /** From the cookie, since the route that providers return to takes no notice of the caller. */
  readonly sessionSecrets: readonly string[];
}

type Deps = Needs<'signInMethods' | 'signInFlows' | 'sessionManager' | 'sessionCheck' | 'sourceSessions'>;

/** Keeps or ends the session that began the flow. It never opens one. */
export class FinishSilentFlow implements UseCase<Input, void> {
  readonly policy = anyone;

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<void> {
    const silent = redirectSignInOf(this.deps.signInMethods, input.source).silentTrip;
    const caller = await this.deps.sessionCheck.resume(input.sessionSecrets);
    const { session, account } = caller ?? {};
    if (!silent || !account || session?.id !== sessionRenewedBy(input.flowToken) || session.source !== input.source) {
      throw staleFlow();
    }
    call.caller = caller;
    try {
      const renewal = await this.deps.signInFlows.complete(input, (flow) =>
        silent.finish(flow, input.query, session.sourceData),
      );
      await this.deps.sourceSessions.renew(session, account, renewal, call);
    } catch (error) {
      if (!hasCode(error, 'UNAUTHENTICATED')) throw error;
      await this.deps.sessionManager.end(session, account.userId, call);
    }
  }
}

import type { SecondSteps } from '../factors/second-steps.ts';
import type { Needs } from '../needs.ts';
import type { Browser, SignedIn } from '../sessions/entrance.ts';
import type { Credentials } from '../sessions/password-check.ts';
import type { Call } from '../use-case/call.ts';
import { wherePasswordsAreTaken } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input extends Credentials, Browser {
  /** An authenticator's code or a recovery code, for an account that has factors. */
  readonly code?: string | undefined;
  /** Given by a page that can show a second step, which the refusal then carries. */
  readonly home?: string | undefined;
}

export class SignIn implements UseCase<Input, SignedIn> {
  readonly writes = 'always';
  readonly policy = wherePasswordsAreTaken;

  constructor(private readonly deps: Needs<'passwordCheck' | 'entrance'> & { secondSteps: SecondSteps }) {}

  async run(input: Input, call: Call): Promise<SignedIn> {
    const account = await this.deps.passwordCheck.attempt(input, call);
    const proven = account.factors ? await this.deps.secondSteps.pass(account, input, call) : { account };
    return this.deps.entrance.open(proven, input, call);
  }
}

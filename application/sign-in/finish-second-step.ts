import { type Challenges, wasMadeFor } from '../factors/challenges.ts';
import type { SecondProof, SecondSteps } from '../factors/second-steps.ts';
import type { Needs } from '../needs.ts';
import type { Browser, SignedIn } from '../sessions/entrance.ts';
import { staleFlow } from '../sources/sign-in-flows.ts';
import type { Call } from '../use-case/call.ts';
import { wherePasswordsAreTaken } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input extends SecondProof, Browser {
  readonly ticket: string;
}

interface Deps extends Needs<'users' | 'accountStatusCheck' | 'entrance'> {
  challenges: Challenges;
  secondSteps: SecondSteps;
}

export class FinishSecondStep implements UseCase<Input, SignedIn> {
  readonly writes = 'always';
  readonly policy = wherePasswordsAreTaken;

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<SignedIn> {
    const challenged = await this.deps.challenges.take('secondStep', input.ticket);
    const stored = await this.deps.users.findByUid(challenged.userUid);
    const account = stored && (await this.deps.accountStatusCheck.confirm(stored));
    if (!account || !wasMadeFor(challenged, account)) throw staleFlow();
    return this.deps.entrance.open(
      await this.deps.secondSteps.pass(account, input, call, challenged.expiresAt),
      input,
      call,
    );
  }
}

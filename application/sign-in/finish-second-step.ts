import { type Challenges, wasMadeFor } from '../factors/challenges.ts';
import type { SecondProof, SecondSteps } from '../factors/second-steps.ts';
import type { Browser, Entrance, SignedIn } from '../sessions/entrance.ts';
import type { AccountStatusCheck } from '../sources/account-status-check.ts';
import { staleFlow } from '../sources/sign-in-flows.ts';
import type { Call } from '../use-case/call.ts';
import type { Needs } from '../use-case/needs.ts';
import { wherePasswordsAreTaken } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input extends SecondProof, Browser {
  readonly ticket: string;
}

interface Deps extends Needs<'users'> {
  challenges: Challenges;
  accountStatusCheck: AccountStatusCheck;
  secondSteps: SecondSteps;
  entrance: Entrance;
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

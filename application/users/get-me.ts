import type { User } from '../accounts/user-directory.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { anyone } from '../use-case/policies.ts';
import type { Nothing, UseCase } from '../use-case/use-case.ts';

export class GetMe implements UseCase<Nothing, User | null> {
  readonly writes = 'never';
  readonly policy = anyone;

  constructor(private readonly deps: Needs<'userDirectory'>) {}

  async run(_: Nothing, { caller }: Call): Promise<User | null> {
    return caller && this.deps.userDirectory.viewCaller(caller);
  }
}

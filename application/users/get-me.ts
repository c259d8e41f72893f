import type { Call } from '../call.ts';
import { anyone } from '../policies.ts';
import type { Nothing, UseCase } from '../use-case.ts';
import type { User, UserDirectory } from './user-directory.ts';

export class GetMe implements UseCase<Nothing, User | null> {
  readonly writes = 'never';
  readonly policy = anyone;

  constructor(private readonly deps: { userDirectory: UserDirectory }) {}

  async run(_: Nothing, { caller }: Call): Promise<User | null> {
    return caller && this.deps.userDirectory.viewCaller(caller);
  }
}

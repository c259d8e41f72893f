import type { Call } from '../call.ts';
import { anyone } from '../policies.ts';
import type { Nothing, UseCase } from '../use-case.ts';
import type { User, UserDirectory } from './user-directory.ts';

export class GetMe implements UseCase<Nothing, User | null> {
  readonly policy = anyone;

  constructor(private readonly directory: UserDirectory) {}

  async run(_: Nothing, { caller }: Call): Promise<User | null> {
    return caller && this.directory.viewCaller(caller);
  }
}

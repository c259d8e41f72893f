import { checkBatch } from '../../domain/paging.ts';
import { canLookUpPeople } from '../accounts/policies.ts';
import type { User } from '../accounts/user-directory.ts';
import type { Needs } from '../needs.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly userIds: readonly string[];
}

export class FindUsers implements UseCase<Input, User[]> {
  readonly writes = 'never';
  readonly policy = canLookUpPeople;

  constructor(private readonly deps: Needs<'userDirectory'>) {}

  async run({ userIds }: Input): Promise<User[]> {
    return this.deps.userDirectory.joinAll(await this.deps.userDirectory.describe(checkBatch(userIds, 'userIds')));
  }
}

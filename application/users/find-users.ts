import { checkBatch } from '../../domain/paging.ts';
import type { UseCase } from '../use-case.ts';
import type { People, User } from './people.ts';
import { canLookUpPeople } from './policies.ts';

interface Input {
  readonly userIds: readonly string[];
}

export class FindUsers implements UseCase<Input, User[]> {
  readonly policy = canLookUpPeople;

  constructor(private readonly people: People) {}

  async run({ userIds }: Input): Promise<User[]> {
    return this.people.joinAll(await this.people.describe(checkBatch(userIds, 'userIds')));
  }
}

import { newAccount } from '../../domain/users/account.ts';
import { type AboutUser, canManageUser } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import { allOf, withAccounts } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { SoleOwnership } from './sole-ownership.ts';
import type { Succession } from './succession.ts';

interface Input extends AboutUser {
  readonly successor: string;
}

interface Deps extends Needs<'accountManager'> {
  soleOwnership: SoleOwnership;
  succession: Succession;
}

/** The leaver's groups that would not be handed on, since the successor could not change them. */
export class WarnOfSuccessor implements UseCase<Input, string[]> {
  readonly writes = 'never';
  readonly policy = allOf<Input>(withAccounts, canManageUser);

  constructor(private readonly deps: Deps) {}

  async run({ userId, successor: name }: Input): Promise<string[]> {
    const { accountManager, soleOwnership, succession } = this.deps;
    const owned = await soleOwnership.of(await accountManager.require(userId));
    // Someone whom only a directory knows holds what everyone does.
    const successor = (await accountManager.find(name)) ?? newAccount({ uid: '', userId: name.trim(), createdAt: 0 });
    return (await succession.groupsBeyond(successor, owned)).map((group) => group.name);
  }
}

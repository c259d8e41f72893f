import { opens } from '../credentials/same-key-box.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { shellOnly } from '../use-case/policies.ts';
import type { Nothing, UseCase } from '../use-case/use-case.ts';

/** After the secret key was lost. Passkeys and recovery codes stay, so nobody is left with a password alone. */
export class DropLostSeeds implements UseCase<Nothing, string[]> {
  readonly policy = shellOnly;

  constructor(private readonly deps: Needs<'users' | 'secretBox' | 'accountManager'>) {}

  /** Returns the ids of those who lost their authenticator. */
  async run(_: Nothing, call: Call): Promise<string[]> {
    const userIds: string[] = [];
    for await (const batch of this.deps.users.scan()) {
      for (const account of batch) {
        const sealed = account.factors?.authenticator?.sealedSeed;
        if (!sealed || (await opens(this.deps.secretBox, sealed))) continue;
        await this.deps.accountManager.change(account, call, (it) =>
          it.factors?.authenticator?.sealedSeed === sealed
            ? { ...it, factors: { ...it.factors, authenticator: null } }
            : it,
        );
        userIds.push(account.userId);
      }
    }
    return userIds;
  }
}

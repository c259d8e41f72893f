import { type AboutUserOrSelf, selfOrCanManageUser } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { allOf, recentIfStrict } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input extends AboutUserOrSelf {
  readonly id: string;
}

export class EndSession implements UseCase<Input, boolean> {
  readonly policy = allOf(selfOrCanManageUser, recentIfStrict);

  constructor(private readonly deps: Needs<'sessionManager' | 'accountManager'>) {}

  async run({ id, userId }: Input, call: Call): Promise<boolean> {
    const account = await this.deps.accountManager.find(userId ?? callerOf(call).userId);
    const session = account && (await this.deps.sessionManager.listOpen(account)).find((open) => open.id === id);
    return account && session ? this.deps.sessionManager.end(session, account.userId, call) : false;
  }
}

import { FIRST_ADMIN_ID } from '../../domain/users/account.ts';
import { ROLE_SUPER_ADMIN, ROLE_USER } from '../../domain/users/authority.ts';
import { checkLocalUserId } from '../../domain/users/user-fields.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { allOf, shellOnly, withLocalAccounts } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly userId?: string | undefined;
  readonly password: string | undefined;
}

export interface FirstAdmin {
  readonly userId: string;
  /** Null when the password was given in the settings. */
  readonly generatedPassword: string | null;
}

/** Null unless this call made the account: of instances that start together, the unique key lets one win. */
export class CreateFirstAdmin implements UseCase<Input, FirstAdmin | null> {
  readonly writes = 'ifPossible';
  readonly policy = allOf(shellOnly, withLocalAccounts);

  constructor(private readonly deps: Needs<'users' | 'accountWriter' | 'newPasswords'>) {}

  async run(input: Input, call: Call): Promise<FirstAdmin | null> {
    if (!(await this.deps.users.isEmpty())) return null;
    const userId = checkLocalUserId(input.userId ?? FIRST_ADMIN_ID);
    const { generatedPassword, ...password } = await this.deps.newPasswords.hashOrGenerate(input.password, userId);
    const fields = { userId, ...password, authorities: [ROLE_SUPER_ADMIN, ROLE_USER] };
    return (await this.deps.accountWriter.create(fields, call)) && { userId, generatedPassword };
  }
}

import { actsAsSuperAdmin } from '../../domain/access/principal.ts';
import { badInput, conflict, forbidden } from '../../domain/errors.ts';
import { quote } from '../../domain/text.ts';
import { type Account, LOCAL_SOURCE, withEnabled, withPassword } from '../../domain/users/account.ts';
import { checkDisplayName, checkEmail, checkLocalUserId, noSuchUser } from '../../domain/users/user-fields.ts';
import { EXTERNAL_SOURCE } from '../../domain/users/user-service.ts';
import { type Call, callerOf } from '../call.ts';
import { allOf, signedIn, withLocalAccounts } from '../policies.ts';
import { untilUncontested } from '../retry.ts';
import type { Throttle } from '../sessions/throttle.ts';
import type { UseCase } from '../use-case.ts';
import type { AccountManager } from './account-manager.ts';
import type { NewPasswords } from './new-passwords.ts';
import { canManageUser, gainsNothingByPassword, notDisablingSelf } from './policies.ts';
import type { User, UserDirectory } from './user-directory.ts';

export const EMPTY_CREDENTIALS = 'Username and password can not be empty.';

/** A field that is left out keeps its value; a blank name or email clears it. */
interface Input {
  readonly userId: string;
  readonly password?: string | undefined;
  readonly name?: string | undefined;
  readonly email?: string | undefined;
  readonly enabled?: boolean | undefined;
  /** Left out, it does whichever is needed. */
  readonly isCreate?: boolean | undefined;
}

type Profile = Partial<Pick<Account, 'name' | 'email'>>;

/** The state of an account on which the policy's answer rests. */
const judgedPartOf = (account: Account | null): string =>
  JSON.stringify(account && [account.uid, account.sessionEpoch, account.authorities, account.groups]);

export class SaveUser implements UseCase<Input, User> {
  readonly policy = allOf<Input>(signedIn, withLocalAccounts, canManageUser, notDisablingSelf, gainsNothingByPassword);

  constructor(
    private readonly accounts: AccountManager,
    private readonly passwords: NewPasswords,
    private readonly directory: UserDirectory,
    private readonly throttle: Throttle,
  ) {}

  async run(input: Input, call: Call): Promise<User> {
    const { userId, password, name, email } = input;
    if (userId.trim() === '') throw badInput(EMPTY_CREDENTIALS, 'username');
    if (password === '') throw badInput(EMPTY_CREDENTIALS, 'password');
    const profile: Profile = {
      ...(name !== undefined && { name: checkDisplayName(name) }),
      ...(email !== undefined && { email: checkEmail(email) }),
    };
    const judged = await this.accounts.find(userId);
    const hash = password === undefined ? null : await this.passwords.hash(password, userId.trim());
    const saved = await untilUncontested(async () => {
      const account = await this.accounts.find(userId);
      if (!account) return this.create(input, profile, hash, call);
      return this.update(account, judged, input, profile, hash, call);
    });
    // Whoever asks for a new password has usually just used up their guesses at the old one.
    if (hash !== null) await this.throttle.forgive(saved.userId);
    return this.directory.view(saved);
  }

  private async create(
    input: Input,
    profile: Profile,
    passwordHash: string | null,
    call: Call,
  ): Promise<Account | null> {
    if (input.isCreate === false) throw noSuchUser(input.userId);
    if (passwordHash === null) throw badInput(EMPTY_CREDENTIALS, 'password');
    const userId = checkLocalUserId(input.userId);
    if (!actsAsSuperAdmin(callerOf(call))) await this.refuseDirectoryName(userId);
    return this.accounts.create({ userId, ...profile, passwordHash, enabled: input.enabled ?? true }, call);
  }

  /** A local namesake would keep that person out, and receive whatever is granted to them. */
  private async refuseDirectoryName(userId: string): Promise<void> {
    const [listed] = await this.directory.describe([userId]);
    const source = listed?.source ?? EXTERNAL_SOURCE;
    if (source === LOCAL_SOURCE || source === EXTERNAL_SOURCE) return;
    throw forbidden(
      `${quote(userId)} is someone in ${source}, so only a super admin may give a local account that name.`,
    );
  }

  private update(
    account: Account,
    judged: Account | null,
    input: Input,
    profile: Profile,
    hash: string | null,
    call: Call,
  ): Promise<Account> {
    if (input.isCreate) throw conflict(`The user ${quote(account.userId)} already exists.`, 'username');
    return this.accounts.change(account, call, (current) => {
      if (current.source !== LOCAL_SOURCE) {
        throw conflict(`${quote(current.userId)} belongs to ${current.source} and is edited there.`, 'username');
      }
      // Hashing can take seconds, in which the user may have been promoted beyond the caller's reach.
      if (!actsAsSuperAdmin(callerOf(call)) && judgedPartOf(current) !== judgedPartOf(judged)) {
        throw conflict(`${quote(current.userId)} has just been changed. Try again.`, 'username');
      }
      const edited = withEnabled({ ...current, ...profile }, input.enabled ?? current.enabled);
      return hash === null ? edited : withPassword(edited, hash, callerOf(call).session);
    });
  }
}

import { nobody, type Principal, principalOfAccount, principalOfService } from '../../domain/access/principal.ts';
import { fold } from '../../domain/text.ts';
import type { Service } from '../../domain/tokens/service.ts';
import { type Account, LOCAL_SOURCE, newAccount } from '../../domain/users/account.ts';
import { SERVICE_PREFIX } from '../../domain/users/user-fields.ts';
import { EXTERNAL_SOURCE } from '../../domain/users/user-service.ts';
import type { AccountManager } from '../accounts/account-manager.ts';
import type { UserDirectory } from '../accounts/user-directory.ts';
import type { AccountStatusCheck } from '../sources/account-status-check.ts';
import { batched } from '../support/batching.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import { isSelf } from '../use-case/policies.ts';

interface Deps extends CoreNeeds<'users' | 'services' | 'signInMethods' | 'superAdmins'> {
  accountManager: AccountManager;
  userDirectory: UserDirectory;
  accountStatusCheck: AccountStatusCheck;
}

/** The form of an account's `uid`, which clients get as `sub`. */
export const isOpaqueId = (text: string): boolean => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(text);

const NO_ACCOUNTS: ReadonlyMap<string, Account> = new Map();

/** Finds the principal that a question is about. Someone unknown is a principal who may do nothing. */
export class PrincipalResolver {
  private readonly findServices = batched(async (names: string[]): Promise<ReadonlyMap<string, Service>> => {
    return new Map((await this.deps.services.findByNames(names)).map((service) => [fold(service.name), service]));
  });

  private readonly findBySub = batched(async (subs: string[]) => this.withSubs([...new Set(subs)]));

  constructor(private readonly deps: Deps) {}

  /** By a user id or, if no account has that one, by `sub`. */
  async about(userId: string | undefined, call: Call): Promise<Principal> {
    if (userId === undefined || isSelf(userId, call)) return callerOf(call);
    const key = fold(userId.trim());
    if (key.startsWith(SERVICE_PREFIX)) return this.ofService(key.slice(SERVICE_PREFIX.length));
    return this.ofPerson(userId, (await this.deps.accountManager.find(userId)) ?? (await this.withSub(userId)));
  }

  async withSub(text: string): Promise<Account | undefined> {
    const sub = text.trim();
    return isOpaqueId(sub) ? (await this.findBySub(sub)).get(sub) : undefined;
  }

  /** By `sub`. Ids of another form take no read. */
  async withSubs(ids: readonly string[]): Promise<ReadonlyMap<string, Account>> {
    const [subs, { users }] = [ids.filter(isOpaqueId), this.deps];
    if (subs.length === 0) return NO_ACCOUNTS;
    const found = await ((subs.length > 1 && users.findByUids?.(subs)) ||
      Promise.all(subs.map((sub) => users.findByUid(sub))));
    return new Map(found.flatMap((account) => (account ? [[account.uid, account] as const] : [])));
  }

  /** With no stored account, the directory is asked. */
  async ofPerson(userId: string, stored: Account | undefined): Promise<Principal> {
    const account = stored ? await this.current(stored) : await this.newcomer(userId);
    if (account) return principalOfAccount(account, this.deps.superAdmins);
    return stored ? { ...principalOfAccount(stored, this.deps.superAdmins), isActive: false } : nobody(userId);
  }

  async ofService(name: string): Promise<Principal> {
    const key = fold(name.trim());
    const service = (await this.findServices(key)).get(key);
    return service ? principalOfService(service) : nobody(SERVICE_PREFIX + name);
  }

  private async current(account: Account): Promise<Account | null> {
    const isOutside = account.source !== LOCAL_SOURCE && this.deps.signInMethods.offers(account.source);
    return isOutside ? this.deps.accountStatusCheck.confirm(account) : account;
  }

  private async newcomer(userId: string): Promise<Account | null> {
    const [info] = await this.deps.userDirectory.describe([userId]);
    if (!info) return null;
    const { enabled = true, source = EXTERNAL_SOURCE } = info;
    return this.deps.accountStatusCheck.preview(
      newAccount({ uid: '', userId: info.userId, enabled, source, createdAt: 0 }),
    );
  }
}

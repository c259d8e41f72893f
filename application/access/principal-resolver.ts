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

interface Deps extends CoreNeeds<'services' | 'signInMethods' | 'superAdmins'> {
  accountManager: AccountManager;
  userDirectory: UserDirectory;
  accountStatusCheck: AccountStatusCheck;
}

/** Finds the principal that a question is about. Someone unknown is a principal who may do nothing. */
export class PrincipalResolver {
  private readonly findServices = batched(async (names: string[]): Promise<ReadonlyMap<string, Service>> => {
    return new Map((await this.deps.services.findByNames(names)).map((service) => [fold(service.name), service]));
  });

  constructor(private readonly deps: Deps) {}

  async about(userId: string | undefined, call: Call): Promise<Principal> {
    if (userId === undefined || isSelf(userId, call)) return callerOf(call);
    const key = fold(userId.trim());
    if (key.startsWith(SERVICE_PREFIX)) return this.ofService(key.slice(SERVICE_PREFIX.length));
    const stored = await this.deps.accountManager.find(userId);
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

import { type Principal, principalOfAccount, principalOfService } from '../../domain/access/principal.ts';
import type { SuperAdmins } from '../../domain/authorities/authority.ts';
import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import { fold } from '../../domain/text.ts';
import type { ServiceRepository } from '../../domain/tokens/service.ts';
import { type Account, LOCAL_SOURCE, newAccount } from '../../domain/users/account.ts';
import { MAX_USER_ID_LENGTH, SERVICE_PREFIX } from '../../domain/users/user-fields.ts';
import { EXTERNAL_SOURCE } from '../../domain/users/user-service.ts';
import { type Call, callerOf } from '../call.ts';
import { coalesce } from '../coalesce.ts';
import { isSelf } from '../policies.ts';
import type { Standing } from '../sources/standing.ts';
import type { AccountBook } from '../users/account-book.ts';
import type { People } from '../users/people.ts';

function nobody(userId: string): Principal {
  const shown = userId.slice(0, MAX_USER_ID_LENGTH);
  return { userId: shown, subjectKeys: [], isActive: false, isSuperAdmin: false, narrowing: null };
}

/** Finds the principal that a question is about. Someone unknown is a principal who may do nothing. */
export class Principals {
  private readonly findServices = coalesce((names: string[]) => this.services.findByNames(names));

  constructor(
    private readonly accounts: AccountBook,
    private readonly people: People,
    private readonly services: ServiceRepository,
    private readonly standing: Standing,
    private readonly methods: SignInMethods,
    private readonly superAdmins: SuperAdmins,
  ) {}

  async about(userId: string | undefined, call: Call): Promise<Principal> {
    if (userId === undefined || isSelf(userId, call)) return callerOf(call);
    const key = fold(userId.trim());
    if (key.startsWith(SERVICE_PREFIX)) return this.ofService(key.slice(SERVICE_PREFIX.length));
    const stored = await this.accounts.find(userId);
    const account = stored ? await this.current(stored) : await this.newcomer(userId);
    if (account) return principalOfAccount(account, this.superAdmins);
    return stored ? { ...principalOfAccount(stored, this.superAdmins), isActive: false } : nobody(userId);
  }

  async ofService(name: string): Promise<Principal> {
    const key = fold(name.trim());
    const service = (await this.findServices(key)).find((found) => fold(found.name) === key);
    return service ? principalOfService(service) : nobody(SERVICE_PREFIX + name);
  }

  private async current(account: Account): Promise<Account | null> {
    const isOutside = account.source !== LOCAL_SOURCE && this.methods.offers(account.source);
    return isOutside ? this.standing.confirm(account) : account;
  }

  private async newcomer(userId: string): Promise<Account | null> {
    const [info] = await this.people.describe([userId]);
    if (!info) return null;
    const { enabled = true, source = EXTERNAL_SOURCE } = info;
    return this.standing.preview(newAccount({ uid: '', userId: info.userId, enabled, source, createdAt: 0 }));
  }
}

import { type Principal, principalOfAccount, principalOfService } from '../../domain/access/principal.ts';
import type { SuperAdmins } from '../../domain/authorities/authority.ts';
import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import { fold } from '../../domain/text.ts';
import type { ServiceRepository } from '../../domain/tokens/service.ts';
import { type Account, LOCAL_SOURCE, newAccount } from '../../domain/users/account.ts';
import { MAX_USER_ID_LENGTH, SERVICE_PREFIX } from '../../domain/users/user-fields.ts';
import { EXTERNAL_SOURCE } from '../../domain/users/user-service.ts';
import { type Call, callerOf } from '../call.ts';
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
    if (fold(userId).startsWith(SERVICE_PREFIX)) {
      const service = await this.services.findByName(userId.slice(SERVICE_PREFIX.length));
      return service ? principalOfService(service) : nobody(userId);
    }
    const stored = await this.accounts.find(userId);
    const account = stored ? await this.current(stored) : await this.newcomer(userId);
    if (account) return principalOfAccount(account, this.superAdmins);
    return stored ? { ...principalOfAccount(stored, this.superAdmins), isActive: false } : nobody(userId);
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

import { principalOfAccount, principalOfService } from '../../domain/access/principal.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import type { Session } from '../../domain/sessions/session.ts';
import type { Service } from '../../domain/tokens/service.ts';
import type { Token } from '../../domain/tokens/token.ts';
import type { Account } from '../../domain/users/account.ts';
import type { SuperAdmins } from '../../domain/users/authority.ts';

interface Proof {
  readonly session?: Session;
  readonly token?: Token;
}

export function personCaller(
  account: Account,
  superAdmins: SuperAdmins,
  via: Caller['via'],
  proof: Proof = {},
): Caller {
  const { userId, subjectKeys, isActive, isSuperAdmin } = principalOfAccount(account, superAdmins);
  const { session = null, token = null } = proof;
  const narrowing = token?.narrowing ?? null;
  return { userId, subjectKeys, isActive, isSuperAdmin, narrowing, via, account, session, token };
}

export function serviceCaller(service: Service, token: Token): Caller {
  const { userId, subjectKeys, isActive, isSuperAdmin } = principalOfService(service);
  const { narrowing } = token;
  return { userId, subjectKeys, isActive, isSuperAdmin, narrowing, via: 'token', account: null, session: null, token };
}

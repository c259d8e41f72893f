import type { AuditKind } from '../../domain/audit/audit-entry.ts';
import { MAX_AUTHORITIES } from '../../domain/authorities/authority.ts';
import type { AuthorityRepository } from '../../domain/authorities/authority-repository.ts';
import { badInput } from '../../domain/errors.ts';
import type { Account } from '../../domain/users/account.ts';
import type { AuditEvent, AuditTrail } from '../audit/audit-trail.ts';
import { userEvent } from '../audit/events.ts';
import type { Call } from '../call.ts';
import type { AccountBook } from '../users/account-book.ts';

function eventOf(kind: AuditKind, { userId, authorities }: Account, after: readonly string[]): AuditEvent {
  return userEvent(kind, userId, { before: { authorities }, after: { authorities: after } });
}

export class AuthorityBook {
  constructor(
    private readonly authorities: AuthorityRepository,
    private readonly accounts: AccountBook,
    private readonly audit: AuditTrail,
  ) {}

  async grant(account: Account, authority: string, call: Call): Promise<Account> {
    if (account.authorities.includes(authority)) return account;
    if (account.authorities.length >= MAX_AUTHORITIES) {
      throw badInput(`A user can have at most ${MAX_AUTHORITIES} authorities.`, 'authority');
    }
    const event = eventOf('authority.granted', account, [...account.authorities, authority].sort());
    await this.audit.change(call, [event], () => this.authorities.grant(account.uid, authority));
    return this.accounts.reload(account);
  }

  async revoke(account: Account, authority: string, call: Call): Promise<Account> {
    if (!account.authorities.includes(authority)) return account;
    const remaining = account.authorities.filter((held) => held !== authority);
    const event = eventOf('authority.revoked', account, remaining);
    await this.audit.change(call, [event], () => this.authorities.revoke(account.uid, authority));
    return this.accounts.reload(account);
  }
}

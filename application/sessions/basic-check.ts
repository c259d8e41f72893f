import type { SuperAdmins } from '../../domain/authorities/authority.ts';
import { unauthenticated } from '../../domain/errors.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import type { ProofCache } from '../../domain/sessions/proof-cache.ts';
import type { Account } from '../../domain/users/account.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { userEvent } from '../audit/events.ts';
import type { Call } from '../call.ts';
import type { AccountStatusCheck } from '../sources/account-status-check.ts';
import { personCaller } from './callers.ts';
import { type Credentials, type PasswordCheck, WRONG_CREDENTIALS } from './password-check.ts';

// With the address, or guesses from elsewhere could be told from the right password without being counted.
function proofOf({ uid, sessionEpoch, passwordHash }: Account, password: string, { address }: Call): string[] {
  return [address, uid, `${sessionEpoch}`, passwordHash ?? '', password];
}

/** HTTP Basic repeats the password with every request. It is checked in full, and audited, about once a minute. */
export class BasicCheck {
  private readonly checking = new Map<string, Promise<unknown>>();

  constructor(
    private readonly passwords: PasswordCheck,
    private readonly proofs: ProofCache,
    private readonly accountStatus: AccountStatusCheck,
    private readonly superAdmins: SuperAdmins,
    private readonly audit: AuditTrail,
  ) {}

  async callerFor(credentials: Credentials, call: Call): Promise<Caller> {
    const known = await this.passwords.findUnlessThrottled(credentials, call);
    if (!known) return this.checkInFull(credentials, null, call);
    const proof = proofOf(known, credentials.password, call);
    // A client's parallel requests share one check, instead of filling the hashers' queue with the same password.
    const key = JSON.stringify(proof);
    if (this.checking.has(key)) await this.checking.get(key);
    const account = this.proofs.has(proof) && (await this.accountStatus.confirm(known));
    if (account) return personCaller(account, this.superAdmins, 'basic');
    const check = this.checkInFull(credentials, known, call);
    const forget = (): boolean => this.checking.delete(key);
    this.checking.set(key, check.then(forget, forget));
    return check;
  }

  private async checkInFull(credentials: Credentials, known: Account | null, call: Call): Promise<Caller> {
    const account = await this.passwords.verify(credentials, known, call);
    if (!account) throw unauthenticated(WRONG_CREDENTIALS);
    const caller = personCaller(account, this.superAdmins, 'basic');
    const event = userEvent('signin.succeeded', account.userId, { after: { source: account.source } });
    await this.audit.record({ ...call, caller }, event);
    // Only after a write has worked: while the store cannot count failures, no password may be told from another.
    this.proofs.add(proofOf(account, credentials.password, call));
    return caller;
  }
}

import type { Snapshot } from '../../domain/audit/audit-entry.ts';
import type { Account, Language } from '../../domain/users/account.ts';
import type { AccountWriter } from '../accounts/account-writer.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { userEvent } from '../audit/events.ts';
import type { Call } from '../use-case/call.ts';
import type { CoreNeeds } from '../use-case/environment.ts';

const PRECISION_MS = 60_000;

/** Notes a sign-in in the audit log, and on the account. */
export class SignInRecorder {
  constructor(private readonly deps: CoreNeeds<'clock'> & { accountWriter: AccountWriter; auditTrail: AuditTrail }) {}

  async record(account: Account, call: Call, details: Snapshot = {}, language = account.language): Promise<void> {
    const event = userEvent('signin.succeeded', account.userId, { after: { source: account.source, ...details } });
    await Promise.all([this.deps.auditTrail.record(call, event), this.mark(account, language)]);
  }

  /** Losing the race to another write only leaves the time of an earlier sign-in. */
  private async mark(account: Account, language: Language | undefined): Promise<void> {
    const lastSignInAt = this.deps.clock.now();
    if (lastSignInAt - (account.lastSignInAt ?? -Infinity) < PRECISION_MS && language === account.language) return;
    await this.deps.accountWriter.touch(account, { ...(language && { language }), lastSignInAt });
  }
}

import { userSubject } from '../../domain/access/subject.ts';
import type { Recheck } from '../../domain/sources/identity-source.ts';
import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import type { Clock } from '../../domain/system.ts';
import { type Account, mayEnter, withSessionsEnded } from '../../domain/users/account.ts';
import { trustedCall } from '../call.ts';
import type { TokenBook } from '../tokens/token-book.ts';
import type { AccountBook } from '../users/account-book.ts';
import { type Admission, reportedBy } from './admission.ts';

/** Whether someone who got in earlier still may, asking their source again when that is due. */
export class Standing {
  private readonly rechecking = new Map<string, Promise<Account | null>>();

  constructor(
    private readonly methods: SignInMethods,
    private readonly admission: Admission,
    private readonly accounts: AccountBook,
    private readonly tokens: TokenBook,
    private readonly clock: Clock,
  ) {}

  /** The account as it now stands, or null if it may not enter. */
  async confirm(account: Account): Promise<Account | null> {
    if (!mayEnter(account) || !this.methods.offers(account.source)) return null;
    const recheck = this.methods.source(account.source)?.recheck;
    const isDue = recheck && this.clock.now() - (account.checkedAt ?? -Infinity) >= recheck.intervalMs;
    const current = isDue ? await this.recheckOnce(account, recheck) : account;
    return current && mayEnter(current) && this.methods.isInAllowedGroup(current) ? current : null;
  }

  /** The same answer for someone who has yet to sign in, for whom nothing is stored. */
  async preview(account: Account): Promise<Account | null> {
    const recheck = this.methods.source(account.source)?.recheck;
    const identity = await recheck?.lookUp(account);
    if (recheck && !identity) return null;
    const current = identity ? { ...account, ...reportedBy(identity) } : account;
    return mayEnter(current) && this.methods.isInAllowedGroup(current) ? current : null;
  }

  // A page's many requests share one question to the source. Each then reads the account anew, to miss no revocation.
  private async recheckOnce(account: Account, recheck: Recheck): Promise<Account | null> {
    let pending = this.rechecking.get(account.uid);
    if (!pending) {
      pending = this.recheck(account, recheck).finally(() => this.rechecking.delete(account.uid));
      this.rechecking.set(account.uid, pending);
    }
    const current = (await pending) && (await this.accounts.find(account.userId));
    return current?.uid === account.uid ? current : null;
  }

  private async recheck(account: Account, recheck: Recheck): Promise<Account | null> {
    const call = trustedCall('(gatehouse)');
    const identity = await recheck.lookUp(account);
    const isSamePerson = identity && (account.subjectId === null || identity.subjectId === account.subjectId);
    const current = isSamePerson ? await this.admission.refresh(account, identity, call) : null;
    if (current && this.methods.isInAllowedGroup(current)) return current;
    // Without `checkedAt` they hold no session or token, so there is nothing more to end.
    if (account.checkedAt !== null) {
      await this.tokens.revokeAllOf(userSubject(account), call);
      await this.accounts.change(account, call, (it) =>
        withSessionsEnded({ ...it, outsideGroups: [], checkedAt: null }),
      );
    }
    return null;
  }
}

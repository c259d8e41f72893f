import { hasCode } from '../../domain/errors.ts';
import type { Recheck } from '../../domain/sources/identity-source.ts';
import { userSubject } from '../../domain/subject.ts';
import { type Account, isDisowned, mayEnter, withSessionsEnded } from '../../domain/users/account.ts';
import { isGarbled } from '../../domain/users/outside-identity.ts';
import type { AccountManager } from '../accounts/account-manager.ts';
import type { TokenManager } from '../credentials/token-manager.ts';
import { type Call, trustedCall } from '../use-case/call.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import type { Provisioning } from './provisioning.ts';
import { reportedBy } from './reports.ts';

interface Deps extends CoreNeeds<'signInMethods' | 'clock'> {
  provisioning: Provisioning;
  accountManager: AccountManager;
  tokenManager: TokenManager;
  /** How long a personal token outlives the last word of a source that can not be asked about its owner. */
  tokenGraceMs: number;
}

/** Whether someone who got in earlier still may, asking their source again when that is due. */
export class AccountStatusCheck {
  private readonly rechecking = new Map<string, Promise<Account | null>>();

  constructor(private readonly deps: Deps) {}

  /** The account as it now stands, or null if it may not enter. */
  async confirm(account: Account): Promise<Account | null> {
    if (!this.isUsable(account)) return null;
    const recheck = this.deps.signInMethods.source(account.source)?.recheck;
    const isDue = recheck && this.deps.clock.now() - (account.checkedAt ?? -Infinity) >= recheck.intervalMs;
    const current = isDue ? await this.recheckOnce(account, recheck) : account;
    return current && mayEnter(current) && this.deps.signInMethods.admits(current) ? current : null;
  }

  /** By what is stored, with no question to the source. */
  stands(account: Account): boolean {
    return this.isUsable(account) && this.deps.signInMethods.admits(account);
  }

  /** As `stands`, and their directory did not disown them when it was last asked. */
  isStillHere(account: Account): boolean {
    const canDisown = this.deps.signInMethods.source(account.source)?.recheck !== undefined;
    return this.stands(account) && !(canDisown && isDisowned(account));
  }

  /** As `confirm`, for someone who has yet to sign in, for whom nothing is stored. */
  async preview(account: Account): Promise<Account | null> {
    const recheck = this.deps.signInMethods.source(account.source)?.recheck;
    const identity = await recheck?.lookUp(account);
    if (recheck && !identity) return null;
    const current = identity ? { ...account, ...reportedBy(identity) } : account;
    return mayEnter(current) && this.deps.signInMethods.admits(current) ? current : null;
  }

  isPastTokenGrace({ source: name, vouchedAt, checkedAt, createdAt }: Account): boolean {
    const source = this.deps.signInMethods.source(name);
    if (!source || source.recheck) return false;
    return this.deps.clock.now() - (vouchedAt ?? checkedAt ?? createdAt) >= this.deps.tokenGraceMs;
  }

  private isUsable(account: Account): boolean {
    if (!mayEnter(account) || !this.deps.signInMethods.offers(account.source)) return false;
    // An earlier release may have given such an account to several people.
    return account.subjectId === null || !isGarbled(account.subjectId);
  }

  // A page's many requests share one question to the source. Each then reads the account anew, to miss no revocation.
  private async recheckOnce(account: Account, recheck: Recheck): Promise<Account | null> {
    let pending = this.rechecking.get(account.uid);
    if (!pending) {
      pending = this.recheck(account, recheck).finally(() => this.rechecking.delete(account.uid));
      this.rechecking.set(account.uid, pending);
    }
    const current = (await pending) && (await this.deps.accountManager.find(account.userId));
    return current?.uid === account.uid ? current : null;
  }

  private async recheck(account: Account, recheck: Recheck): Promise<Account | null> {
    const call = trustedCall('(gatehouse)');
    const identity = await recheck.lookUp(account);
    const isSamePerson = identity && (account.subjectId === null || identity.subjectId === account.subjectId);
    // Judged before anything is stored, so that someone who may not enter claims no account that waits for the name.
    if (!isSamePerson || !this.deps.signInMethods.admits(reportedBy(identity, account))) {
      await this.dismiss(account, call);
      return null;
    }
    try {
      return await this.deps.provisioning.refresh(account, identity, 'answer', call);
    } catch (error) {
      // The account was moved or deleted meanwhile, or the person has another under an earlier name.
      if (hasCode(error, 'CONFLICT') || hasCode(error, 'NOT_FOUND')) return null;
      throw error;
    }
  }

  private async dismiss(asked: Account, call: Call): Promise<void> {
    const isAsAsked = (it: Account): boolean =>
      it.uid === asked.uid && it.source === asked.source && it.subjectId === asked.subjectId;
    // The source may have taken seconds, and its answer says nothing of whoever has been given the account since.
    const account = await this.deps.accountManager.find(asked.userId);
    if (!account || !isAsAsked(account)) return;
    // Without `checkedAt` they hold no session, so there is nothing more to end.
    await this.deps.accountManager.change(account, call, (it) =>
      isAsAsked(it) && it.checkedAt !== null ? withSessionsEnded({ ...it, outsideGroups: [], checkedAt: null }) : it,
    );
    await this.deps.tokenManager.revokeAllOf(userSubject(account), call);
  }
}

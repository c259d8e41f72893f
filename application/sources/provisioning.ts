import { causeOfKeepingOut } from '../../domain/audit/recent-refusals.ts';
import { explanationOf, type GatehouseError, isRefusal, refusal } from '../../domain/errors.ts';
import { because } from '../../domain/reasons/explanation.ts';
import { ignoreOutage } from '../../domain/recovery.ts';
import { accountDisabled, SignInRefusal } from '../../domain/sessions/sign-in-refusal.ts';
import { MAX_TEXT_LENGTH } from '../../domain/text.ts';
import { type Account, LOCAL_SOURCE, mayEnter, newAccount } from '../../domain/users/account.ts';
import { isGarbled, type OutsideIdentity } from '../../domain/users/outside-identity.ts';
import { spellingOf } from '../../domain/users/spelling.ts';
import { checkUserId } from '../../domain/users/user-fields.ts';
import { EXTERNAL_SOURCE } from '../../domain/users/user-service.ts';
import type { AccountManager } from '../accounts/account-manager.ts';
import type { AccountWriter } from '../accounts/account-writer.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { userEvent } from '../audit/events.ts';
import type { RefusalRecorder } from '../audit/refusal-recorder.ts';
import { untilUncontested } from '../support/retry.ts';
import type { Call } from '../use-case/call.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import { type Proof, type Reported, reportedBy, tidy, withPasswordDate, withReport } from './reports.ts';

const garbledName = ({ source }: OutsideIdentity): SignInRefusal =>
  new SignInRefusal(because('garbledName', { source }));

function userIdOf(identity: OutsideIdentity): string {
  const { source, userId } = identity;
  if (isGarbled(userId)) throw garbledName(identity);
  if (userId === '') throw new SignInRefusal(because('nameless', { source }));
  // Trimmed, it could be someone else's.
  if (userId !== userId.trim()) throw refusal('paddedName', { source });
  return checkUserId(userId);
}

export function isTiedTo(account: Account, { source, subjectId, formerSubjectId }: OutsideIdentity): boolean {
  return account.source === source && (account.subjectId === subjectId || account.subjectId === formerSubjectId);
}

/** Its own account, or one that was made in advance for the name and that nobody has signed in to. */
function mayClaim(account: Account, identity: OutsideIdentity): boolean {
  if (account.subjectId !== null) return isTiedTo(account, identity);
  const { source, userId } = identity;
  return [source, EXTERNAL_SOURCE].includes(account.source) && spellingOf(account.userId) === spellingOf(userId);
}

interface Deps extends CoreNeeds<'users' | 'signInMethods' | 'clock'> {
  accountManager: AccountManager;
  accountWriter: AccountWriter;
  auditTrail: AuditTrail;
  refusalRecorder: RefusalRecorder;
}

/** Decides whether someone for whom an outside source vouches gets in, and to which account. */
export class Provisioning {
  constructor(private readonly deps: Deps) {}

  /** For a sign-in: a refusal is audited. */
  async provisionAtSignIn(identity: OutsideIdentity, call: Call): Promise<Account> {
    try {
      return await this.provision(identity, 'answer', call, true);
    } catch (error) {
      if (isRefusal(error)) {
        const after = { source: identity.source, reason: error.message };
        await this.deps.auditTrail.record(call, userEvent('signin.failed', tidy(identity.userId, 128), { after }));
        await this.noteRefusal(identity, error).catch(ignoreOutage);
      }
      throw error;
    }
  }

  /** For a bearer proof, it writes only when the source reports something new. */
  async provision(identity: OutsideIdentity, proof: Proof, call: Call, isSignIn = false): Promise<Account> {
    if (!identity.source || identity.source === LOCAL_SOURCE || !identity.subjectId) {
      throw new TypeError('An outside identity needs a subjectId, and a source other than "local".');
    }
    if (identity.subjectId.length > MAX_TEXT_LENGTH) {
      throw refusal('subjectIdTooLong', { source: identity.source, most: MAX_TEXT_LENGTH });
    }
    if (isGarbled(identity.subjectId)) throw garbledName(identity);
    const account = await untilUncontested(() => this.findOrCreate(identity, proof, call, isSignIn));
    if (!mayEnter(account)) throw accountDisabled();
    this.requireAdmitted(account, identity);
    return account;
  }

  /** Stores what the source has just said of the person. */
  refresh(account: Account, identity: OutsideIdentity, proof: Proof, call: Call, isSignIn = false): Promise<Account> {
    return this.deps.accountManager.change(account, call, (current) => {
      if (!mayClaim(current, identity)) {
        const owner = because(current.source === identity.source ? 'namesakeInSource' : 'accountOfSource', {
          source: current.source,
        });
        throw new SignInRefusal(because('nameTaken', { userId: current.userId, owner }));
      }
      return this.reportedTo(current, identity, proof, isSignIn);
    });
  }

  /** Someone who has no account of their own is looked for on the page of their name. */
  private async noteRefusal({ source, subjectId, userId }: OutsideIdentity, error: GatehouseError): Promise<void> {
    const { users, refusalRecorder } = this.deps;
    const own = await users.findBySubject(source, subjectId);
    if (own && !mayEnter(own)) return refusalRecorder.atSignIn(own, causeOfKeepingOut(own));
    const account = own ?? (await users.findByUserId(tidy(userId, 128) ?? ''));
    refusalRecorder.atSignIn(account, 'refusedBySource', explanationOf(error));
  }

  private async findOrCreate(
    identity: OutsideIdentity,
    proof: Proof,
    call: Call,
    isSignIn: boolean,
  ): Promise<Account | null> {
    const { source, subjectId, formerSubjectId } = identity;
    const tied =
      (await this.deps.users.findBySubject(source, subjectId)) ??
      (formerSubjectId === undefined ? null : await this.deps.users.findBySubject(source, formerSubjectId));
    if (tied) return this.refresh(tied, identity, proof, call, isSignIn);
    const userId = userIdOf(identity);
    // Someone who may not enter must not take a name, nor claim the account that waits for it.
    this.requireAdmitted(reportedBy(identity), identity);
    const waiting = await this.deps.users.findByUserId(userId);
    if (waiting) return this.refresh(waiting, identity, proof, call, isSignIn);
    const blank = newAccount({ uid: '', userId, createdAt: 0 });
    return this.deps.accountWriter.create(this.reportedTo(blank, identity, proof, isSignIn), call);
  }

  private reportedTo(account: Account, identity: OutsideIdentity, proof: Proof, isSignIn: boolean): Account {
    const now = this.deps.clock.now();
    const isRechecked = this.deps.signInMethods.source(identity.source)?.recheck !== undefined;
    if (isRechecked)
      return {
        ...withPasswordDate(account, identity, isSignIn, now),
        ...reportedBy(identity, account),
        checkedAt: now,
      };
    return withReport(account, identity, proof, now);
  }

  private requireAdmitted(person: Reported, { refusal }: OutsideIdentity): void {
    if (refusal) throw refusal;
    if (this.deps.signInMethods.admits(person)) return;
    throw this.deps.signInMethods.isInAllowedDomain(person)
      ? new SignInRefusal(because('notInGroup'))
      : new SignInRefusal(because('notInDomain'));
  }
}

import { AccessRefusal } from '../../domain/access/access-refusal.ts';
import type { Question } from '../../domain/access/question.ts';
import { MAX_REFUSALS, type Refusal, type RefusalCause, refusalKey } from '../../domain/audit/recent-refusals.ts';
import { MINUTE_MS } from '../../domain/durations.ts';
import { explanationOf } from '../../domain/errors.ts';
import type { UnmetRequirement } from '../../domain/factors/second-factor.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import type { Account } from '../../domain/users/account.ts';
import type { CoreNeeds } from '../use-case/environment.ts';

/** For each step, so that strangers at the sign-in form cannot use up the writes of the others. */
const MAX_WRITES_A_MINUTE = 300;

type Person = Pick<Account, 'uid'> | null | undefined;

/**
 * Keeps a person's recent refusals, for whoever must find out why they cannot get in. Nothing waits for the write, so it
 * neither slows an answer nor shows a stranger which names have an account. Beyond its limits, a refusal goes unrecorded.
 */
export class RefusalRecorder {
  private minuteEndsAt = 0;
  /** The keys of this minute's refusals, by the person's uid. */
  private readonly written = new Map<string, Set<string>>();
  private readonly writes = new Map<Refusal['step'], number>();
  private readonly underWay = new Map<string, Promise<void>>();

  constructor(private readonly deps: CoreNeeds<'recentRefusals' | 'clock'>) {}

  atSignIn(person: Person, cause: RefusalCause, told?: Refusal['told']): void {
    this.note(person, { step: 'signIn', cause, told });
  }

  /** Returns the error, to be thrown. `asked` stands in where the error does not say what was missing. */
  atPortal<E extends AccessRefusal | UnmetRequirement>(
    step: 'proxy' | 'client',
    { account, narrowing }: Caller,
    asked: Question,
    error: E,
  ): E {
    const refused: AccessRefusal | UnmetRequirement = error;
    if (refused instanceof AccessRefusal)
      this.note(account, { step, cause: narrowing ? 'narrowedToken' : 'noGrant', question: refused.missing });
    else this.note(account, { step, cause: refused.requirement, question: asked, told: explanationOf(refused) });
    return error;
  }

  note(person: Person, refusal: Refusal): void {
    const at = this.deps.clock.now();
    if (!person || !this.takeTurn(person.uid, refusal, at)) return;
    const { uid } = person;
    const write: Promise<void> = this.finished(uid)
      .then(() => this.deps.recentRefusals.add(uid, { ...refusal, at }))
      // The person has had their answer, and no decision rests on the record.
      .catch(() => {})
      .finally(() => this.underWay.get(uid) === write && this.underWay.delete(uid));
    this.underWay.set(uid, write);
  }

  /** Resolves when this process has stored what it has noted of the person. */
  async finished(userUid: string): Promise<void> {
    await this.underWay.get(userUid);
  }

  private takeTurn(userUid: string, refusal: Refusal, now: number): boolean {
    if (now >= this.minuteEndsAt) {
      this.minuteEndsAt = now + MINUTE_MS;
      this.written.clear();
      this.writes.clear();
    }
    const [own, writes] = [this.written.get(userUid) ?? new Set<string>(), this.writes.get(refusal.step) ?? 0];
    if (writes >= MAX_WRITES_A_MINUTE || own.size >= MAX_REFUSALS) return false;
    const key = refusalKey(refusal);
    if (own.has(key)) return false;
    this.written.set(userUid, own.add(key));
    this.writes.set(refusal.step, writes + 1);
    return true;
  }
}

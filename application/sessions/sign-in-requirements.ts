import { ADMIN_DUTIES } from '../../domain/access/duties.ts';
import type { Principal } from '../../domain/access/principal.ts';
import { explanationOf } from '../../domain/errors.ts';
import { factorBehind, passwordIsNotEnough, UnmetRequirement } from '../../domain/factors/second-factor.ts';
import { because } from '../../domain/reasons/explanation.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import type { SecondFactorRule } from '../../domain/users/factors.ts';
import type { RefusalRecorder } from '../audit/refusal-recorder.ts';
import type { Call } from '../use-case/call.ts';
import type { Guard } from '../use-case/guard.ts';

/** Decides whether the proof that someone has given is enough for their account. Every caller passes through here. */
export class SignInRequirements {
  constructor(
    private readonly deps: { secondFactorRule: SecondFactorRule; guard: Guard; refusalRecorder: RefusalRecorder },
  ) {}

  get rule(): SecondFactorRule {
    return this.deps.secondFactorRule;
  }

  /** Null if it is. For most callers it answers without a read, and so without a promise. */
  unmetBy(caller: Caller): UnmetRequirement | null | Promise<UnmetRequirement | null> {
    const { account, via } = caller;
    if (!account) return null;
    const isByPassword = via === 'session' || via === 'basic';
    if (isByPassword && account.factors && !factorBehind(caller)) return passwordIsNotEnough(account);
    if (isByPassword && account.firstPassword && !caller.session?.isPasswordless)
      return new UnmetRequirement('newPassword', because('firstPassword'), account.userId);
    if (this.rule === 'optional' || factorBehind(caller)) return null;

    const enrolsHere = this.deps.guard.methods.keepsFactorsOf(account.source);
    // A token waits only for its owner to enrol.
    if (via === 'token' && (account.factors || !enrolsHere)) return null;
    const unmet = (): UnmetRequirement =>
      new UnmetRequirement(
        'secondFactor',
        because(enrolsHere ? 'factorCompulsory' : 'factorNotConfirmed'),
        account.userId,
      );
    return this.isFactorCompulsoryFor(caller).then((isCompulsory) => (isCompulsory ? unmet() : null));
  }

  async isFactorCompulsoryFor(principal: Principal): Promise<boolean> {
    if (this.rule !== 'admins') return this.rule === 'required';
    return this.deps.guard.hasDuty({ ...principal, narrowing: null }, ...ADMIN_DUTIES);
  }

  /** The caller, or null for a session that is noted as unfinished. Any other proof that is not enough is refused. */
  admit(caller: Caller, call: Call, isSignIn = false): Caller | Promise<Caller | null> {
    const unmet = this.unmetBy(caller);
    if (unmet === null) return caller;
    return Promise.resolve(unmet).then((refusal) => {
      if (!refusal) return caller;
      // A session that must choose a password is on its way in, and its later requests are how it meets a requirement.
      if (!caller.session || (isSignIn && refusal.requirement === 'secondFactor'))
        this.deps.refusalRecorder.atSignIn(caller.account, refusal.requirement, explanationOf(refusal));
      if (!caller.session) throw refusal;
      call.unfinished = { caller, refusal };
      return null;
    });
  }
}

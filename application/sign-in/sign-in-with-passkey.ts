import { causeOfKeepingOut } from '../../domain/audit/recent-refusals.ts';
import { passkeyRefused, requirePasskeyOrigin } from '../../domain/factors/passkey-protocol.ts';
import { accountDisabled } from '../../domain/sessions/sign-in-refusal.ts';
import { LOCAL_SOURCE } from '../../domain/users/account.ts';
import type { Challenges } from '../factors/challenges.ts';
import type { PasskeyAnswer, Passkeys } from '../factors/passkeys.ts';
import type { Needs } from '../needs.ts';
import type { Browser, SignedIn } from '../sessions/entrance.ts';
import type { Call } from '../use-case/call.ts';
import { wherePasswordsAreTaken } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

type Input = PasskeyAnswer & Browser;

interface Deps
  extends Needs<'passkeyProtocol' | 'users' | 'signInMethods' | 'accountStatusCheck' | 'entrance' | 'refusalRecorder'> {
  challenges: Challenges;
  passkeys: Passkeys;
}

/** With no password: the device has checked who holds it. */
export class SignInWithPasskey implements UseCase<Input, SignedIn> {
  readonly writes = 'always';
  readonly policy = wherePasswordsAreTaken;

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<SignedIn> {
    const origin = requirePasskeyOrigin(input.home);
    const { challenge, userUid } = this.deps.passkeyProtocol.read(input.response);
    await this.deps.challenges.take('signIn', challenge);
    const claimed = userUid === null ? null : await this.deps.users.findByUid(userUid);
    if (!claimed || !this.canTellWhoHasLeft(claimed.source)) throw passkeyRefused();

    const used = await this.deps.passkeys.use(claimed, input.response, { origin, challenge, isAlone: true }, call);
    const account = await this.deps.accountStatusCheck.confirm(used);
    if (account?.sessionEpoch !== used.sessionEpoch) {
      this.deps.refusalRecorder.atSignIn(used, causeOfKeepingOut(used));
      throw accountDisabled();
    }
    return this.deps.entrance.open({ account, secondFactor: 'passkey', isPasswordless: true }, input, call);
  }

  /** A directory that only checks passwords must be asked for one, or its leavers would keep their way in. */
  private canTellWhoHasLeft(source: string): boolean {
    return source === LOCAL_SOURCE || this.deps.signInMethods.source(source)?.recheck !== undefined;
  }
}

import { newRecoveryCodes } from '../../domain/factors/codes.ts';
import { withSessionsEnded } from '../../domain/users/account.ts';
import { firstFactorsOf } from '../../domain/users/factors.ts';
import type { PasskeyAnswer, Passkeys } from '../factors/passkeys.ts';
import type { Needs } from '../needs.ts';
import type { Browser, SignedIn } from '../sessions/entrance.ts';
import type { Call } from '../use-case/call.ts';
import { withLocalAccounts } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { requireUnclaimed } from './begin-joining-with-passkey.ts';
import { asLinkHolder, type PasswordLinks } from './password-links.ts';
import type { AboutLink } from './read-link.ts';

type Input = AboutLink & PasskeyAnswer & Browser;

interface Joined extends SignedIn {
  readonly recoveryCodes: string[];
}

interface Deps extends Needs<'secrets' | 'entrance'> {
  passwordLinks: PasswordLinks;
  passkeys: Passkeys;
}

/** Takes up an invitation with a passkey in the place of a password, and signs in. */
export class JoinWithPasskey implements UseCase<Input, Joined> {
  readonly policy = withLocalAccounts;

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<Joined> {
    const invited = requireUnclaimed(await this.deps.passwordLinks.accountOf(input.secret));
    const passkey = await this.deps.passkeys.create(invited, input);
    const { codes, hashes } = newRecoveryCodes(this.deps.secrets);
    const factors = { ...firstFactorsOf(invited), passkeys: [passkey], recoveryHashes: hashes };
    const account = await this.deps.passwordLinks.use(invited, input.secret, asLinkHolder(invited, call), (current) =>
      withSessionsEnded({ ...requireUnclaimed(current), factors }),
    );
    const signedIn = await this.deps.entrance.open(
      { account, secondFactor: 'passkey', isPasswordless: true },
      input,
      call,
    );
    return { ...signedIn, recoveryCodes: codes };
  }
}

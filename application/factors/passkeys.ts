import type { Snapshot } from '../../domain/audit/audit-entry.ts';
import { refusal } from '../../domain/errors.ts';
import { type Ceremony, passkeyRefused, requirePasskeyOrigin } from '../../domain/factors/passkey-protocol.ts';
import { type Account, isPasswordless } from '../../domain/users/account.ts';
import type { Factors, Passkey } from '../../domain/users/factors.ts';
import { checkPasskeyName, MAX_PASSKEYS, NO_FACTORS, withPasskeyChanged } from '../../domain/users/factors.ts';
import { userEvent } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import { staleFlow } from '../sources/sign-in-flows.ts';
import type { Call } from '../use-case/call.ts';
import { type Challenges, wasMadeFor } from './challenges.ts';

/** A browser's answer, and Gatehouse's address as that browser sees it. */
export interface PasskeyAnswer {
  readonly response: string;
  readonly home: string;
}

interface Deps extends Needs<'passkeyProtocol' | 'clock' | 'accountManager' | 'auditTrail' | 'refusalRecorder'> {
  challenges: Challenges;
}

/** The two WebAuthn ceremonies: making a passkey, and using one. */
export class Passkeys {
  constructor(private readonly deps: Deps) {}

  async beginCreation(account: Account, home: string, call: Call): Promise<Snapshot> {
    const origin = requirePasskeyOrigin(home);
    requireRoom(account.factors ?? NO_FACTORS);
    const challenge = await this.deps.challenges.issue('newPasskey', account, call);
    return this.deps.passkeyProtocol.creationOptions({ origin, challenge, isAlone: isPasswordless(account) }, account);
  }

  /** It stores nothing. */
  async create(account: Account, { response, home }: PasskeyAnswer, typedName = ''): Promise<Passkey> {
    const [origin, name] = [requirePasskeyOrigin(home), checkPasskeyName(typedName)];
    const { challenge } = this.deps.passkeyProtocol.read(response);
    if (!wasMadeFor(await this.deps.challenges.take('newPasskey', challenge), account)) throw staleFlow();
    const ceremony = { origin, challenge, isAlone: isPasswordless(account) };
    const credential = await this.deps.passkeyProtocol.verifyCreation(response, ceremony);
    return { ...credential, ...shownBy(ceremony), name, createdAt: this.deps.clock.now(), lastUsedAt: null };
  }

  /** The ceremony's challenge has been taken already. Returns the account as it then stands. */
  async use(account: Account, response: string, ceremony: Ceremony, call: Call): Promise<Account> {
    const { id, userUid } = this.deps.passkeyProtocol.read(response);
    const find = ({ factors }: Account): Passkey | undefined => factors?.passkeys.find((it) => it.id === id);
    const passkey = find(account);
    if (!passkey || (userUid ?? account.uid) !== account.uid) {
      this.deps.refusalRecorder.atSignIn(account, 'wrongPasskey');
      throw passkeyRefused();
    }

    const counter = await this.deps.passkeyProtocol
      .verifyUse(response, ceremony, passkey)
      .catch(async (error: unknown) => {
        await this.deps.auditTrail.record(
          call,
          userEvent('signin.failed', account.userId, { after: { reason: 'wrong passkey' } }),
        );
        this.deps.refusalRecorder.atSignIn(account, 'wrongPasskey');
        throw error;
      });
    return this.deps.accountManager.change(account, call, (current) => {
      const present = find(current);
      if (!current.factors || !present || current.sessionEpoch !== account.sessionEpoch) throw passkeyRefused();
      const used = {
        ...shownBy(ceremony),
        counter: Math.max(counter, present.counter),
        lastUsedAt: this.deps.clock.now(),
      };
      return { ...current, factors: withPasskeyChanged(current.factors, id, used) };
    });
  }
}

const shownBy = ({ isAlone }: Ceremony): Pick<Passkey, 'worksAlone'> => (isAlone ? { worksAlone: true } : {});

function requireRoom({ passkeys }: Factors): void {
  if (passkeys.length >= MAX_PASSKEYS) throw refusal('tooManyPasskeys', { most: MAX_PASSKEYS });
}

export function withPasskey(factors: Factors, passkey: Passkey): Factors {
  requireRoom(factors);
  if (factors.passkeys.some(({ id }) => id === passkey.id)) throw refusal('passkeyExists');
  return { ...factors, passkeys: [...factors.passkeys, passkey] };
}

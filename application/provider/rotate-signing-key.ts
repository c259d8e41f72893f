import { KEY_NOTICE_MS } from '../../domain/provider/signing-key.ts';
import type { Needs } from '../needs.ts';
import { untilUncontested } from '../support/retry.ts';
import type { Call } from '../use-case/call.ts';
import { shellOnly } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { SigningKeys } from './signing-keys.ts';

interface Input {
  /** For a key that has leaked: the new one signs at once, and the others are dropped. */
  readonly now?: boolean | undefined;
  /** The same, for keys that can no longer be opened. */
  readonly secretKeyLost?: boolean | undefined;
}

export class RotateSigningKey implements UseCase<Input, { signsFrom: number }> {
  readonly policy = shellOnly;

  constructor(private readonly deps: Needs<'keys'> & { signingKeys: SigningKeys }) {}

  async run({ secretKeyLost, now = secretKeyLost }: Input, call: Call): Promise<{ signsFrom: number }> {
    // A key that is sealed under the wrong secret would stop every sign-in when its time came.
    if (!secretKeyLost) await this.deps.signingKeys.requireUsable();
    const { generation, signsFrom } = await untilUncontested(async () => {
      const [newest] = await this.deps.keys.list();
      return this.deps.signingKeys.add((newest?.generation ?? 0) + 1, newest && !now ? KEY_NOTICE_MS : 0, call);
    });
    const kept = now ? [generation] : (await this.deps.signingKeys.inUse()).map((key) => key.generation);
    await this.deps.keys.removeBefore(Math.min(...kept));
    return { signsFrom };
  }
}

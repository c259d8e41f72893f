import { hasCode } from '../../domain/errors.ts';
import type { SecretBox } from '../../domain/secret-box.ts';
import type { UserRepository } from '../../domain/users/user-repository.ts';

/**
 * Seals only under the key that opens what is stored already. So a key that is wrong or missing is an error, and never
 * the start of a store with two keys.
 */
export class SameKeyBox implements SecretBox {
  private sample: string | undefined;

  constructor(
    private readonly box: SecretBox,
    private readonly findSealed: () => Promise<string | undefined>,
  ) {}

  requireKey(): Promise<void> {
    return this.box.requireKey();
  }

  async seal(text: string): Promise<string> {
    // Finding one may take a look at every account, so the last is kept for as long as it opens.
    if (!this.sample || !(await opens(this.box, this.sample))) {
      this.sample = await this.findSealed();
      if (this.sample) await this.box.open(this.sample);
    }
    return this.box.seal(text);
  }

  open(sealed: string): Promise<string> {
    return this.box.open(sealed);
  }
}

export function opens(box: SecretBox, sealed: string): Promise<boolean> {
  return box.open(sealed).then(
    () => true,
    (error: unknown) => (hasCode(error, 'UNAVAILABLE') ? false : Promise.reject(error)),
  );
}

export async function anySealedSeed(users: UserRepository): Promise<string | undefined> {
  const filter = { state: 'authenticator' } as const;
  const { items } = await users.search({ keyword: '', includeDisabled: true, filter, offset: 0, limit: 1 });
  return items[0]?.factors?.authenticator?.sealedSeed;
}

import { anyone } from '../use-case/policies.ts';
import type { Nothing, UseCase } from '../use-case/use-case.ts';
import type { SigningKeys } from './signing-keys.ts';

/** As JSON Web Keys. */
export class ListPublicKeys implements UseCase<Nothing, string[]> {
  readonly writes = 'ifPossible';
  readonly policy = anyone;

  constructor(private readonly deps: { signingKeys: SigningKeys }) {}

  async run(): Promise<string[]> {
    return (await this.deps.signingKeys.inUse()).map((key) => key.publicKey);
  }
}

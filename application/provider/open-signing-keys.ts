import { shellOnly } from '../use-case/policies.ts';
import type { Nothing, UseCase } from '../use-case/use-case.ts';
import type { SigningKeys } from './signing-keys.ts';

/** The private keys, for Gatehouse's own signing. */
export class OpenSigningKeys implements UseCase<Nothing, string[]> {
  readonly writes = 'ifPossible';
  readonly policy = shellOnly;

  constructor(private readonly deps: { signingKeys: SigningKeys }) {}

  run(): Promise<string[]> {
    return this.deps.signingKeys.privateKeys();
  }
}

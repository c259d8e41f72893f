import { signedIn } from '../policies.ts';
import type { Nothing, UseCase } from '../use-case.ts';
import type { NewPasswords } from './new-passwords.ts';

/** For a form. It sets nothing. */
export class GeneratePassword implements UseCase<Nothing, string> {
  readonly writes = 'never';
  readonly policy = signedIn;

  constructor(private readonly deps: { newPasswords: NewPasswords }) {}

  async run(): Promise<string> {
    return this.deps.newPasswords.generate();
  }
}

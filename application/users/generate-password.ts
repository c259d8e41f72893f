import type { NewPasswords } from '../credentials/new-passwords.ts';
import { signedIn } from '../use-case/policies.ts';
import type { Nothing, UseCase } from '../use-case/use-case.ts';

/** For a form. It sets nothing. */
export class GeneratePassword implements UseCase<Nothing, string> {
  readonly writes = 'never';
  readonly policy = signedIn;

  constructor(private readonly deps: { newPasswords: NewPasswords }) {}

  async run(): Promise<string> {
    return this.deps.newPasswords.generate();
  }
}

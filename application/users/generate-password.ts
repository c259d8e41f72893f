import type { Needs } from '../needs.ts';
import { signedIn } from '../use-case/policies.ts';
import type { Nothing, UseCase } from '../use-case/use-case.ts';

/** For a form. It sets nothing. */
export class GeneratePassword implements UseCase<Nothing, string> {
  readonly writes = 'never';
  readonly policy = signedIn;

  constructor(private readonly deps: Needs<'newPasswords'>) {}

  async run(): Promise<string> {
    return this.deps.newPasswords.generate();
  }
}

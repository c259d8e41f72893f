import type { FirstPassword } from '../../domain/users/account.ts';
import type { CoreNeeds } from '../use-case/environment.ts';

const GENERATED_LENGTH = 20;
const FIRST_PASSWORD_LIFETIME_MS = 72 * 3_600_000;

/** The one way from a chosen password to a stored hash. */
export class NewPasswords {
  constructor(
    private readonly deps: CoreNeeds<'passwordRules' | 'passwordHasher' | 'clock' | 'secrets' | 'defences'>,
  ) {}

  async hash(password: string, userId: string, field?: string): Promise<string> {
    await this.deps.passwordRules.check(password, userId, field);
    return this.deps.passwordHasher.hash(password);
  }

  /** For the shell, where a password that is left out is made up. */
  async hashOrGenerate(given: string | undefined, userId: string) {
    const password = given ?? this.generate(userId);
    const passwordHash = await this.hash(password, userId);
    if (given !== undefined) return { passwordHash, firstPassword: null, generatedPassword: null };
    return { passwordHash, firstPassword: this.firstPasswordFor(), generatedPassword: password };
  }

  /** For a password that its person has not chosen. */
  firstPasswordFor(mustChange = false): FirstPassword | null {
    if (this.deps.defences.has('firstPasswordsExpire'))
      return { expiresAt: this.deps.clock.now() + FIRST_PASSWORD_LIFETIME_MS };
    return mustChange ? { expiresAt: null } : null;
  }

  /** Letters and digits only, without those that look alike, so that it survives a double click and a shell. */
  generate(userId = ''): string {
    const length = Math.max(GENERATED_LENGTH, this.deps.passwordRules.minLength);
    let password = '';
    while (password.length < length) password += this.deps.secrets.newSecret().replace(/[^a-km-zA-HJ-NP-Z2-9]/g, '');
    return this.deps.passwordRules.holdsContextWord(password, userId)
      ? this.generate(userId)
      : password.slice(0, length);
  }
}

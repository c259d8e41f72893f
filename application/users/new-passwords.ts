import type { Secrets } from '../../domain/system.ts';
import type { PasswordHasher, PasswordRules } from '../../domain/users/password.ts';

const GENERATED_LENGTH = 20;

/** The one way from a chosen password to a stored hash. */
export class NewPasswords {
  constructor(
    private readonly rules: PasswordRules,
    private readonly hasher: PasswordHasher,
    private readonly secrets: Secrets,
  ) {}

  async hash(password: string, userId: string, field?: string): Promise<string> {
    await this.rules.check(password, userId, field);
    return this.hasher.hash(password);
  }

  /** Letters and digits only, without those that look alike, so that it survives a double click and a shell. */
  generate(): string {
    const length = Math.max(GENERATED_LENGTH, this.rules.minLength);
    let password = '';
    while (password.length < length) password += this.secrets.newSecret().replace(/[^a-km-zA-HJ-NP-Z2-9]/g, '');
    return password.slice(0, length);
  }
}

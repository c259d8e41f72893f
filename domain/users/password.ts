import { badInput } from '../errors.ts';
import { fold } from '../text.ts';

/** bcrypt reads no further. */
export const MAX_PASSWORD_BYTES = 72;

export interface PasswordHasher {
  hash(password: string): Promise<string>;
  /** With no hash, or one that it cannot read, it takes as long as a real check and answers false. */
  verify(password: string, hash: string | null): Promise<boolean>;
  isWeak(hash: string): boolean;
}

export interface CommonPasswords {
  includes(lowerCasePassword: string): Promise<boolean>;
}

function utf8Length(text: string): number {
  let bytes = 0;
  for (const character of text) {
    const point = character.codePointAt(0) ?? 0;
    bytes += point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
  }
  return bytes;
}

export class PasswordRules {
  constructor(
    readonly minLength: number,
    private readonly common: CommonPasswords,
  ) {}

  async check(password: string, userId: string, field = 'password'): Promise<void> {
    const refuse = (message: string): never => {
      throw badInput(message, field);
    };
    if (utf8Length(password) > MAX_PASSWORD_BYTES) {
      refuse(`The password is too long: at most ${MAX_PASSWORD_BYTES} bytes (72 Latin or 24 Chinese characters).`);
    }
    if ([...password].length < this.minLength) refuse(`The password needs at least ${this.minLength} characters.`);
    if (/[\0\p{Cs}]/u.test(password)) refuse('The password contains a null or broken character.');
    if (fold(password) === fold(userId)) refuse('The password can not be the username.');
    if (new Set(password).size === 1 || (await this.common.includes(password.toLowerCase()))) {
      refuse('This password is too common. Choose one that is harder to guess.');
    }
  }
}

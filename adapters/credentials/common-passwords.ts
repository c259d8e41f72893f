import type { CommonPasswords } from '../../domain/users/password.ts';

let list: Promise<ReadonlySet<string>> | undefined;

/** zxcvbn's list of leaked passwords, loaded when the first password is set rather than at start. */
export const commonPasswords: CommonPasswords = {
  async includes(password) {
    list ??= import('@zxcvbn-ts/language-common').then(({ dictionary }) => new Set(dictionary['passwords-common']));
    return (await list).has(password);
  },
};

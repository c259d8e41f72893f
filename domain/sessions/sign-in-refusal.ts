import { type ErrorCode, GatehouseError } from '../errors.ts';

const CODES = {
  disabled: 'FORBIDDEN',
  notInGroup: 'FORBIDDEN',
  notInDomain: 'FORBIDDEN',
  unverifiedName: 'FORBIDDEN',
  tooManyGroups: 'FORBIDDEN',
  garbledName: 'FORBIDDEN',
  accountExpired: 'UNAUTHENTICATED',
  changeInDirectory: 'UNAUTHENTICATED',
  restricted: 'UNAUTHENTICATED',
  nameless: 'FORBIDDEN',
  nameTaken: 'CONFLICT',
  staleFlow: 'BAD_USER_INPUT',
  cookieLost: 'BAD_USER_INPUT',
  notVouched: 'UNAUTHENTICATED',
  providerDown: 'UNAVAILABLE',
  wrongCode: 'UNAUTHENTICATED',
  passkeyRefused: 'UNAUTHENTICATED',
  passwordExpired: 'FORBIDDEN',
  notRecent: 'FORBIDDEN',
  deadLink: 'BAD_USER_INPUT',
} as const satisfies Record<string, ErrorCode>;

export type RefusalReason = keyof typeof CODES;

/** Carries its reason, so that the sign-in page can tell it in the visitor's language. */
export class SignInRefusal extends GatehouseError {
  constructor(
    readonly reason: RefusalReason,
    message: string,
    cause?: unknown,
  ) {
    super(CODES[reason], message, { cause });
  }
}

export const notVouched = (cause?: unknown): SignInRefusal =>
  new SignInRefusal('notVouched', 'The provider did not confirm who you are. Try again.', cause);

export const accountDisabled = (): SignInRefusal =>
  new SignInRefusal('disabled', 'Your account is disabled here. Ask an administrator.');

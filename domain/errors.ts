export type ErrorCode =
  | 'UNAUTHENTICATED'
  | 'SECOND_FACTOR_REQUIRED'
  | 'FORBIDDEN'
  | 'BAD_USER_INPUT'
  | 'NOT_FOUND'
  | 'CONFLICT'
  | 'UNSUPPORTED'
  | 'RATE_LIMITED'
  | 'UNAVAILABLE';

interface ErrorDetails {
  /** The input at fault, so that a form can show the message beside it. */
  readonly field?: string | undefined;
  readonly retryAfterSeconds?: number;
  /** For the log only; callers see the message alone. */
  readonly cause?: unknown;
}

/** A refusal whose message is safe to show to the caller. */
export class GatehouseError extends Error {
  override readonly name = 'GatehouseError';
  readonly code: ErrorCode;
  readonly field: string | undefined;
  readonly retryAfterSeconds: number | undefined;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.field = details.field;
    this.retryAfterSeconds = details.retryAfterSeconds;
  }
}

export const unauthenticated = (message = 'Sign in first.'): GatehouseError =>
  new GatehouseError('UNAUTHENTICATED', message);

export const forbidden = (message: string): GatehouseError => new GatehouseError('FORBIDDEN', message);

export const badInput = (message: string, field?: string): GatehouseError =>
  new GatehouseError('BAD_USER_INPUT', message, { field });

export const notFound = (message: string, field?: string): GatehouseError =>
  new GatehouseError('NOT_FOUND', message, { field });

export const conflict = (message: string, field?: string): GatehouseError =>
  new GatehouseError('CONFLICT', message, { field });

export const unsupported = (message: string): GatehouseError => new GatehouseError('UNSUPPORTED', message);

export const rateLimited = (message: string, retryAfterSeconds: number): GatehouseError =>
  new GatehouseError('RATE_LIMITED', message, { retryAfterSeconds });

export const unavailable = (message: string, cause?: unknown): GatehouseError =>
  new GatehouseError('UNAVAILABLE', message, { cause });

export function hasCode(error: unknown, code: ErrorCode): error is GatehouseError {
  return error instanceof GatehouseError && error.code === code;
}

/** The answer is no, as opposed to an outage or a fault, which leave the question open. */
export const isRefusal = (error: unknown): error is GatehouseError =>
  error instanceof GatehouseError && error.code !== 'UNAVAILABLE';

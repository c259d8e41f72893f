import type { FastifyReply, FastifyRequest } from 'fastify';
import { type ErrorCode, GatehouseError } from '../../domain/errors.ts';
import { sendErrorPage } from './pages/message-pages.ts';
import { sendToSignIn } from './return-to.ts';
import { asksForJson, asksForPage, type Web } from './web.ts';

const STATUS: Readonly<Record<ErrorCode, number>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  BAD_USER_INPUT: 400,
  NOT_FOUND: 404,
  CONFLICT: 409,
  UNSUPPORTED: 400,
  RATE_LIMITED: 429,
  UNAVAILABLE: 503,
};

export interface Refusal {
  readonly status: number;
  readonly code: ErrorCode | 'INTERNAL_SERVER_ERROR';
  readonly message: string;
  readonly retryAfterSeconds?: number | undefined;
}

export function logFault(request: FastifyRequest, err: unknown, { logger }: Web): void {
  // Shedding load is no fault, and a flood must not become a flood of log lines.
  if (err instanceof GatehouseError && err.retryAfterSeconds !== undefined) return;
  logger.error({ requestId: request.id, err }, 'The request could not be served.');
}

function refusalOf(error: unknown): Refusal {
  if (error instanceof GatehouseError) {
    const { code, message, retryAfterSeconds } = error;
    return { status: STATUS[code], code, message, retryAfterSeconds };
  }
  const {
    statusCode: status = 500,
    code = '',
    message = '',
  } = error as { statusCode?: number; code?: string; message?: string };
  if (status === 413) return { status, code: 'BAD_USER_INPUT', message: 'The request body is too large.' };
  if (status < 500 && (code.startsWith('FST_') || code === 'ECONNRESET'))
    return { status, code: 'BAD_USER_INPUT', message };
  return { status: 500, code: 'INTERNAL_SERVER_ERROR', message: 'Something went wrong. The log has the detail.' };
}

/** Apollo's shape, with the code in place of a Java class. */
export function refusalBody({ status, code, message }: Refusal): object {
  return { status, message, timestamp: new Date().toISOString().slice(0, -1), exception: code, code };
}

/** Sets the status and headers for an error, logs a fault, and leaves the body to the caller. */
export function beginRefusal(error: unknown, reply: FastifyReply, web: Web): Refusal {
  const refusal = refusalOf(error);
  if (refusal.status >= 500) logFault(reply.request, error, web);
  if (refusal.retryAfterSeconds !== undefined) reply.header('retry-after', refusal.retryAfterSeconds);
  reply.code(refusal.status);
  return refusal;
}

export function sendRefusal(error: unknown, request: FastifyRequest, reply: FastifyReply, web: Web): FastifyReply {
  const { status, code, message, retryAfterSeconds } = beginRefusal(error, reply, web);
  const style = request.routeOptions.config?.refusal;
  if (status === 401) {
    const { authorization } = request.headers;
    if (!authorization && !style && !asksForJson(request)) return sendToSignIn(request, reply.code(302), web);
    // A Basic challenge opens a dialog in browsers, so only those who tried Basic get one.
    reply.header('www-authenticate', /^basic/i.test(authorization ?? '') ? 'Basic realm="Realm"' : 'Bearer');
  }
  if (style === 'graphql') return reply.send({ errors: [{ message, extensions: { code, retryAfterSeconds } }] });
  if (asksForPage(request)) return sendErrorPage(reply, code, message, web);
  return reply.send(refusalBody({ status, code, message }));
}

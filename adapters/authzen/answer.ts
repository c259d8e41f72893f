import type { IncomingMessage } from 'node:http';
import type { Call } from '../../application/use-case/call.ts';
import { refusal } from '../../domain/errors.ts';
import { hasTokenPrefix } from '../../domain/tokens/token.ts';
import { parseAuthorization } from '../http/authorization.ts';
import type { DirectAnswer } from '../http/direct-answer.ts';
import { BASIC_CHALLENGE, refusalOf } from '../http/refusal.ts';
import { HEADERS_FOR_PROGRAMS } from '../http/security-headers.ts';
import type { Web } from '../http/web.ts';
import { basicIn } from '../provider/client-credentials.ts';
import { parseBody, readBody } from './body.ts';
import { type Endpoint, requestIdOf } from './endpoints.ts';
import { evaluateAll, evaluateOne } from './evaluations.ts';
import type { Exchange } from './exchange.ts';
import { searchActions, searchResources, searchSubjects } from './searches.ts';

const OPERATIONS: Readonly<Record<Endpoint, (exchange: Exchange) => Promise<object>>> = {
  access_evaluation_endpoint: evaluateOne,
  access_evaluations_endpoint: evaluateAll,
  search_subject_endpoint: searchSubjects,
  search_resource_endpoint: searchResources,
  search_action_endpoint: searchActions,
};

/** Basic names a portal, unless it carries a token. No password and no cookie counts. */
function identify(raw: IncomingMessage, call: Call, web: Web): Promise<void> {
  const basic = basicIn(raw.headers.authorization);
  const isPortal = basic && !hasTokenPrefix(basic.secret) && !hasTokenPrefix(basic.clientId);
  return isPortal ? web.useCases.identifyPortal(basic, call) : identifyByToken(raw, call, web);
}

async function identifyByToken(raw: IncomingMessage, call: Call, { useCases, callers }: Web): Promise<void> {
  const token = parseAuthorization(raw.headers.authorization);
  const info = callers.describe(raw, call, token?.scheme === 'token' ? token : null);
  await useCases.identify({ ...info, sessionSecret: null, otherSessionSecrets: [] }, call);
  if (!call.caller && !call.unfinished) throw refusal('askerUnknown');
}

/** The specification has a status and a message for an error. */
function refuse(error: unknown, headers: Record<string, string>): DirectAnswer {
  const known = refusalOf(error);
  const isTooLarge = known.reason === 'bodyTooLarge';
  const refused = isTooLarge ? { ...known, status: 413 } : known;
  const { status, message, retryAfterSeconds } = refused;
  headers['content-type'] = 'text/plain; charset=utf-8';
  if (isTooLarge) headers.connection = 'close';
  if (status === 401) headers['www-authenticate'] = `${BASIC_CHALLENGE}, Bearer`;
  if (retryAfterSeconds !== undefined) headers['retry-after'] = `${retryAfterSeconds}`;
  return { status, headers, body: message, refusal: refused };
}

export async function answerProgram(
  endpoint: Endpoint,
  raw: IncomingMessage,
  call: Call,
  web: Web,
): Promise<DirectAnswer> {
  const headers = requestIdOf(raw);
  for (const name of HEADERS_FOR_PROGRAMS) if (web.headers[name]) headers[name] = web.headers[name];
  try {
    web.callers.requireServed(raw);
    // The sender decides when the body ends, and may have lost their rights by then. A stranger's is never parsed.
    const text = await readBody(raw);
    await identify(raw, call, web);
    const exchange = {
      body: parseBody(text, raw),
      call,
      useCases: web.useCases,
      home: () => web.site.browserHome(raw),
    };
    const body = JSON.stringify(await OPERATIONS[endpoint](exchange));
    headers['content-type'] = 'application/json';
    return { status: 200, headers, body };
  } catch (error) {
    return refuse(error, headers);
  }
}

import type { FastifyReply } from 'fastify';
import { trustedCall } from '../../application/use-case/call.ts';
import type { Refusal } from '../http/refusal.ts';
import type { Web } from '../http/web.ts';
import type { Exchange } from './library/exchange.ts';
import type { Library, LibraryAnswer, LibraryRequest } from './library/serve.ts';

const PASSED_ON = [
  'content-type',
  'location',
  'www-authenticate',
  'access-control-allow-origin',
  'access-control-expose-headers',
  'vary',
];

/** The way to the library, which is loaded when a client first needs it. */
export class Protocol {
  private library: Promise<Library> | undefined;

  constructor(private readonly web: Web) {}

  async ask(request: LibraryRequest, exchange: Exchange): Promise<LibraryAnswer> {
    const keys = await this.web.useCases.openSigningKeys({}, trustedCall('(gatehouse)'));
    this.library ??= import('./library/serve.ts').then(({ Library }) => new Library(this.web));
    return (await this.library).serve(request, exchange, keys);
  }
}

/** With the library's detail, which it keeps from the client. */
export function refusalIn({ refusal, client }: Exchange): Refusal | undefined {
  if (!refusal) return undefined;
  const { error, error_description: description, error_detail: detail, statusCode: status } = refusal;
  const message = [client && `The portal ${client.portal.name}`, error, description, detail].filter(Boolean).join(': ');
  return {
    status,
    code: status === 401 ? 'UNAUTHENTICATED' : 'BAD_USER_INPUT',
    message,
    isRoutine: error === 'login_required',
  };
}

/** Without the library's cookies, which stand for nothing. */
export function sendAnswer(reply: FastifyReply, { status, headers, body }: LibraryAnswer): FastifyReply {
  for (const name of PASSED_ON) if (headers[name] !== undefined) reply.header(name, headers[name]);
  return reply.code(status).send(body);
}

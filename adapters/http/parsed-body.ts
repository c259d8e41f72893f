import type { IncomingMessage } from 'node:http';
import { type ParsedUrlQueryInput, stringify } from 'node:querystring';
import { Readable } from 'node:stream';

/** When Express's own parsers have read the body already, this gives it back as a stream. Otherwise null. */
export function restoreParsedBody(request: IncomingMessage): Readable | null {
  const { body } = request as { body?: unknown };
  if (body === undefined || !request.readableEnded) return null;
  const isForm = request.headers['content-type']?.includes('urlencoded');
  const isRaw = typeof body === 'string' || Buffer.isBuffer(body);
  const bytes = Buffer.from(isRaw ? body : isForm ? stringify(body as ParsedUrlQueryInput) : JSON.stringify(body));
  request.headers['content-length'] = `${bytes.length}`;
  return Readable.from([bytes], { objectMode: false });
}

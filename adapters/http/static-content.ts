import { hash } from 'node:crypto';
import { promisify } from 'node:util';
import { createGunzip, gzip } from 'node:zlib';
import type { FastifyReply } from 'fastify';

/** Content that does not change while the server runs, kept compressed. */
export interface StaticContent {
  readonly type: string;
  readonly etag: string;
  readonly gzipped: Buffer;
}

export async function staticContent(type: string, content: string | Buffer): Promise<StaticContent> {
  return { type, etag: `W/"${hash('sha256', content, 'base64url')}"`, gzipped: await promisify(gzip)(content) };
}

export function sendStatic(reply: FastifyReply, { type, etag, gzipped }: StaticContent): FastifyReply {
  const { headers } = reply.request;
  reply.headers({ etag, 'cache-control': 'no-cache', vary: 'accept, accept-encoding' });
  if (headers['if-none-match'] === etag) return reply.code(304).send();
  if (headers['accept-encoding']?.includes('gzip'))
    return reply.type(type).header('content-encoding', 'gzip').send(gzipped);
  return reply.type(type).send(createGunzip().end(gzipped));
}

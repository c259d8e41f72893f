import { hash } from 'node:crypto';
import type { Defences } from '../../domain/defences.ts';

/** With what every policy must have. */
export const contentPolicy = (...directives: string[]): string =>
  [...directives, "base-uri 'none'", "object-src 'none'", "frame-ancestors 'self'"].join('; ');

/** Sent with every answer. A page that needs more, or a file that may be cached, replaces one of them. */
export const SECURITY_HEADERS: Readonly<Record<string, string>> = {
  'cache-control': 'no-store',
  'content-security-policy': contentPolicy("default-src 'self'"),
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'SAMEORIGIN',
};

/** Those that matter for an answer to a POST that is never HTML. The others govern a page. */
export const HEADERS_FOR_PROGRAMS = ['cache-control', 'x-content-type-options', 'strict-transport-security'];

/** For Gatehouse's own host. A proxy's question is answered on a portal's, whose subdomains are not ours to bind. */
export function ownHeaders(publicUrl: URL | undefined, defences: Defences): Readonly<Record<string, string>> {
  if (!defences.has('hsts') || publicUrl?.protocol !== 'https:') return SECURITY_HEADERS;
  return { ...SECURITY_HEADERS, 'strict-transport-security': 'max-age=31536000; includeSubDomains' };
}

export const scriptSource = (script: string): string => `'sha256-${hash('sha256', script, 'base64')}'`;

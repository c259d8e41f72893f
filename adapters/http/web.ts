import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Call } from '../../application/call.ts';
import type { UseCases } from '../../application/use-cases.ts';
import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import type { GraphqlEndpoint } from '../graphql/transport.ts';
import type { Logger } from '../system/logger.ts';
import type { Cookies } from './cookies.ts';
import type { Site } from './site.ts';

/** What the routes work with. */
export interface Web {
  readonly useCases: UseCases;
  readonly graphql: GraphqlEndpoint;
  readonly methods: SignInMethods;
  readonly logger: Logger;
  readonly site: Site;
  readonly cookies: Cookies;
}

export type Routes = (app: FastifyInstance, web: Web) => void;

declare module 'fastify' {
  interface FastifyRequest {
    call: Call;
  }

  interface FastifyContextConfig {
    /** Whether to find out who is calling. Left out, nobody gets in without signing in. */
    caller?: 'ignored' | 'optional';
    /** How a refusal is told. Left out, a browser gets a page or is sent to sign in. */
    refusal?: 'json' | 'graphql';
    /** Its 401 and 403 are everyday answers to a proxy, which logs them itself. */
    decides?: boolean;
    /** Exempt from the origin check, because it changes nothing or is not authorised by the browser's credentials. */
    anyOrigin?: boolean;
  }
}

export function asksForJson({ headers }: FastifyRequest): boolean {
  const accept = headers.accept ?? '';
  return /[/+]json/i.test(accept) && !accept.includes('text/html');
}

export function asksForPage({ headers }: Pick<FastifyRequest, 'headers'>): boolean {
  return headers.accept?.includes('text/html') ?? false;
}

export function searchOf({ url }: FastifyRequest): string {
  const start = url.indexOf('?');
  return start < 0 ? '' : url.slice(start);
}

/** One field of a parsed form or query string; undefined if it is missing or repeated. */
export function fieldOf(fields: unknown, name: string): string | undefined {
  const value = (fields as Record<string, unknown> | null | undefined)?.[name];
  return typeof value === 'string' ? value : undefined;
}

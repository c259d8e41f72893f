import type { IncomingMessage } from 'node:http';
import { parse, serialize } from 'cookie';
import type { FastifyReply } from 'fastify';
import type { SessionCookie } from '../graphql/context.ts';
import type { Clients } from './client.ts';
import type { Site, SiteSettings } from './site.ts';

export interface CookieSettings extends SiteSettings {
  readonly cookieName: string;
  readonly cookieDomain: string | undefined;
  readonly cookiePath: string | undefined;
}

/** Browsers drop a cookie over 4,096 bytes. */
const MAX_VALUE_LENGTH = 3500;
const ERASE = { maxAge: 0, expires: new Date(0) };

export class Cookies {
  constructor(
    private readonly settings: CookieSettings,
    private readonly site: Site,
    private readonly clients: Clients,
  ) {}

  read({ headers }: IncomingMessage, name: string): string | null {
    return (headers.cookie && parse(headers.cookie)[name]) || null;
  }

  sessionSecret(request: IncomingMessage): string | null {
    return this.read(request, this.settings.cookieName);
  }

  session(reply: FastifyReply): SessionCookie {
    const { cookieName, cookieDomain: domain, cookiePath, returnHosts } = this.settings;
    // A guarded portal has paths of its own, where the cookie must arrive too.
    const path = cookiePath ?? (domain || returnHosts.length > 0 ? '/' : undefined);
    const cookie = {
      secret: this.sessionSecret(reply.request.raw),
      set: (secret: string): void => {
        cookie.secret = secret;
        this.write(reply, cookieName, secret, { domain, path });
      },
      clear: (): void => {
        cookie.secret = null;
        this.write(reply, cookieName, '', { domain, path, ...ERASE });
      },
    };
    return cookie;
  }

  /** A short-lived cookie for Gatehouse's own pages. A value too long to keep erases it, and gives false. */
  remember(reply: FastifyReply, name: string, value: string, maxAgeSeconds: number): boolean {
    const fits = encodeURIComponent(value).length <= MAX_VALUE_LENGTH;
    if (fits) this.write(reply, name, value, { maxAge: maxAgeSeconds });
    else this.forget(reply, name);
    return fits;
  }

  forget(reply: FastifyReply, name: string): void {
    if (this.read(reply.request.raw, name) !== null) this.erase(reply, name);
  }

  erase(reply: FastifyReply, name: string): void {
    this.write(reply, name, '', ERASE);
  }

  private write(
    reply: FastifyReply,
    name: string,
    value: string,
    options: Parameters<typeof serialize>[2] & object,
  ): void {
    const request = reply.request.raw;
    const secure = this.settings.publicUrl?.protocol === 'https:' || this.clients.usesTls(request);
    const path = options.path ?? (this.site.prefix(request) || '/');
    reply.header('set-cookie', serialize(name, value, { ...options, path, secure, httpOnly: true, sameSite: 'lax' }));
  }
}

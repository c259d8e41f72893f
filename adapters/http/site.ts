import type { IncomingMessage } from 'node:http';
import { isIPv6 } from 'node:net';

interface SiteSettings {
  readonly publicUrl: URL | undefined;
  readonly returnHosts: readonly string[];
}

export const MAX_RETURN_LENGTH = 8000;

export function matchesHost(pattern: string, url: URL): boolean {
  const [, name = '', port] = /^(.+?)(?::(\d+))?$/.exec(pattern.toLowerCase()) ?? [];
  const isNamed = name.startsWith('*.') ? url.hostname.endsWith(name.slice(1)) : url.hostname === name;
  return isNamed && (port === undefined || port === (url.port || (url.protocol === 'https:' ? '443' : '80')));
}

export function originOfAddress(address: string, port: number): string {
  const host = address.replace(/^::ffff:(?=\d+\.)/, '');
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** Browsers refuse passkeys at 127.0.0.1, and allow them at localhost. */
export const browserHomeOf = (origin: string): string =>
  origin.replace(/^http:\/\/(127\.0\.0\.1|0\.0\.0\.0|\[::1?\])(?=:)/, 'http://localhost');

/** Gatehouse's addresses as browsers see them. */
export class Site {
  readonly publicUrl: URL | undefined;
  private readonly publicPrefix: string;

  constructor(private readonly settings: SiteSettings) {
    this.publicUrl = settings.publicUrl;
    this.publicPrefix = settings.publicUrl?.pathname.replace(/\/$/, '') ?? '';
  }

  /** From the public URL, else the path at which Express mounted the handler. Never with a slash at its end. */
  prefix(request: IncomingMessage): string {
    if (this.publicUrl) return this.publicPrefix;
    const { baseUrl = '' } = request as { baseUrl?: string };
    return /^(\/[\w.~-]+)*$/.test(baseUrl) ? baseUrl : '';
  }

  /** The request's address without the prefix, or null if it has none. */
  withoutPrefix(url: string): string | null {
    if (this.publicPrefix === '' || !url.startsWith(this.publicPrefix)) return null;
    const rest = url.slice(this.publicPrefix.length);
    return rest === '' || rest.startsWith('?') ? `/${rest}` : rest.startsWith('/') ? rest : null;
  }

  /** Never from the Host header, which the caller chooses. */
  origin({ socket }: IncomingMessage): string {
    return this.publicUrl?.origin ?? originOfAddress(socket.localAddress ?? '127.0.0.1', socket.localPort ?? 80);
  }

  /** Adds the prefix to a path from Gatehouse's root, and leaves a whole URL alone. */
  locate(request: IncomingMessage, target: string): string {
    return target.startsWith('/') ? this.prefix(request) + target : target;
  }

  absolute(request: IncomingMessage, path: string): string {
    return this.origin(request) + this.locate(request, path);
  }

  /** Gatehouse's name as an OpenID Connect provider. */
  issuer(request: IncomingMessage): string {
    return this.origin(request) + this.prefix(request);
  }

  /** Where links that are handed to people lead, and passkeys work. With the prefix, and no slash at its end. */
  browserHome(request: IncomingMessage): string {
    return this.publicUrl ? this.issuer(request) : browserHomeOf(this.issuer(request));
  }

  /** With the prefix, and a slash at its end. */
  home(request: IncomingMessage): URL {
    return new URL(this.absolute(request, '/'));
  }

  /** Where to send a browser after sign-in, in the form that was checked; null unless it is ours or a listed host. */
  returnTarget(request: IncomingMessage, target: unknown): string | null {
    if (typeof target !== 'string' || target.length > MAX_RETURN_LENGTH || !/^(\/|https?:\/\/)/i.test(target))
      return null;
    const origin = new URL(this.origin(request)).origin;
    const url = URL.parse(target, origin);
    if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) return null;
    if (url.origin !== origin) {
      const isListed = this.settings.returnHosts.some((pattern) => matchesHost(pattern, url));
      return isListed && !target.startsWith('/') ? url.href : null;
    }
    const path = url.href.slice(origin.length);
    // A path that starts with two slashes would be read as another host.
    return target.startsWith('/') && !path.startsWith('//') ? path : url.href;
  }
}

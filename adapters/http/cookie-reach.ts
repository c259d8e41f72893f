// Where browsers will keep and send the session cookie. They say nothing when they do not.
import { isIP } from 'node:net';

export interface CookieSettings {
  readonly publicUrl: URL | undefined;
  readonly returnHosts: readonly string[];
  readonly cookieName: string;
  readonly cookieDomain: string | undefined;
  readonly cookiePath: string | undefined;
}

/** Browsers let no other host set a cookie with the first prefix, and no page on plain http one with the second. */
export function cookiePrefix(path: string, domain?: string): string {
  return path === '/' && !domain ? '__Host-' : '__Secure-';
}

/** A setting that keeps the cookie from an address. */
export interface CookieObstacle {
  readonly setting: 'GATEHOUSE_PUBLIC_URL' | 'GATEHOUSE_COOKIE_DOMAIN' | 'GATEHOUSE_COOKIE_PATH';
  /** Undefined for a setting that is needed and not set. */
  readonly value: string | undefined;
  readonly address: string;
}

export function describeObstacle({ setting, value, address }: CookieObstacle): string {
  return `The session cookie can not reach ${address}, because ${setting} is ${value ?? 'not set'}.`;
}

/** Undefined for Gatehouse's path prefix. A guarded portal has paths of its own, where the cookie must arrive too. */
export function sessionCookiePath({ cookiePath, cookieDomain, returnHosts }: CookieSettings): string | undefined {
  return cookiePath ?? (cookieDomain || returnHosts.length > 0 ? '/' : undefined);
}

function isUnder(cookieDomain: string, hostname: string): boolean {
  const domain = cookieDomain.replace(/^\./, '').toLowerCase();
  // No browser keeps a cookie for all of .com or .local.
  return hostname === domain || (hostname.endsWith(`.${domain}`) && domain.includes('.') && !isIP(hostname));
}

/** `home` is where the cookie is set, with Gatehouse's path prefix. */
export function cookieObstacle(settings: CookieSettings, home: URL, url: URL): CookieObstacle | null {
  const { publicUrl, cookieDomain } = settings;
  const address = url.origin;
  if (publicUrl?.protocol === 'https:' && url.protocol === 'http:') {
    return { setting: 'GATEHOUSE_PUBLIC_URL', value: publicUrl.href, address };
  }
  if (!(cookieDomain ? isUnder(cookieDomain, url.hostname) : url.hostname === home.hostname)) {
    return { setting: 'GATEHOUSE_COOKIE_DOMAIN', value: cookieDomain, address };
  }
  const path = (sessionCookiePath(settings) ?? home.pathname).replace(/\/$/, '');
  if (`${url.pathname}/`.startsWith(`${path}/`)) return null;
  return { setting: 'GATEHOUSE_COOKIE_PATH', value: settings.cookiePath, address: address + url.pathname };
}

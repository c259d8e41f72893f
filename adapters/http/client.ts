import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import ipaddr from 'ipaddr.js';
import proxyAddr from 'proxy-addr';

const MAX_HOP_LENGTH = 80;
const MAX_HOPS = 32;

export function headerOf({ headers }: IncomingMessage, name: string): string | undefined {
  const value = headers[name];
  return Array.isArray(value) ? value.join(', ') : value;
}

/** Without the quotes, brackets and port that some proxies add, or the IPv6 wrapping of an IPv4 address. */
function plainAddress(address: string): string {
  const text = address.trim().slice(0, MAX_HOP_LENGTH).replaceAll('"', '');
  if (!text.includes(':')) return text.slice(0, 45);
  const whole = text.replace(/^\[(.*)\](:\d+)?$/, '$1');
  const valid = [whole, whole.slice(0, whole.lastIndexOf(':'))].find(ipaddr.isValid);
  return valid ? ipaddr.process(valid).toString() : whole.slice(0, 45);
}

function isLoopback(address: string): boolean {
  return ipaddr.isValid(address) && ipaddr.process(address).range() === 'loopback';
}

/** From this machine, through no proxy, and by a loopback name, so that a web page cannot get in by rebinding its DNS. */
export function isDirectLoopback(request: IncomingMessage): boolean {
  const isProxied = Object.keys(request.headers).some((name) =>
    /^(x-forwarded-.*|forwarded|x-real-ip|via)$/.test(name),
  );
  const host = URL.parse(`http://${request.headers.host}`)?.hostname.replace(/^\[|\]$/g, '') ?? '';
  return !isProxied && isLoopback(request.socket.remoteAddress ?? '') && (host === 'localhost' || isLoopback(host));
}

/** The far end of a request, believing `X-Forwarded-*` from the trusted proxies alone. */
export class Clients {
  private readonly trusts: ((address: string, hop: number) => boolean) | null;

  constructor(trustedProxies: readonly string[]) {
    this.trusts = trustedProxies.length > 0 ? proxyAddr.compile([...trustedProxies]) : null;
  }

  /** The nearest hop that is not a trusted proxy. */
  address(request: IncomingMessage): string {
    let address = plainAddress(request.socket.remoteAddress ?? '');
    const forwarded = this.trusts && headerOf(request, 'x-forwarded-for');
    for (const hop of forwarded ? forwarded.split(',').slice(-MAX_HOPS).reverse() : []) {
      if (!this.trusts?.(address, 0)) break;
      address = plainAddress(hop) || address;
    }
    return address;
  }

  /** A proxy has named the visitor, and is not believed. */
  isFromUntrustedProxy(request: IncomingMessage): boolean {
    return 'x-forwarded-for' in request.headers && !this.trusts?.(request.socket.remoteAddress ?? '', 0);
  }

  host(request: IncomingMessage): string | undefined {
    return this.fromProxy(request, 'x-forwarded-host') ?? request.headers.host;
  }

  usesTls(request: IncomingMessage): boolean {
    return 'encrypted' in request.socket || this.fromProxy(request, 'x-forwarded-proto') === 'https';
  }

  requestId(request: IncomingMessage): string {
    return this.fromProxy(request, 'x-request-id')?.match(/^[\w.-]{1,64}$/)?.[0] ?? randomUUID();
  }

  private fromProxy(request: IncomingMessage, header: string): string | undefined {
    const value = headerOf(request, header);
    return value && this.trusts?.(request.socket.remoteAddress ?? '', 0) ? value.split(',')[0]?.trim() : undefined;
  }
}

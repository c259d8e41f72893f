import type { SecureContext } from 'node:tls';
import { getProxyForUrl } from 'proxy-from-env';
import { Agent, type Dispatcher, Pool, ProxyAgent } from 'undici';
import { verifiedBy } from './trust.ts';

export const MAX_ANSWER_BYTES = 2 * 1024 * 1024;

export interface RouteOptions {
  readonly timeoutMs: number;
  readonly ca: SecureContext | undefined;
  /** `env` goes by HTTPS_PROXY and NO_PROXY. */
  readonly proxy: URL | 'env' | undefined;
  readonly maxAnswerBytes?: number;
}

/** The connections to an outside system, direct or in a proxy's tunnel. */
export class RoutesOut {
  /** By proxy; the direct one is under ''. */
  private readonly agents = new Map<string, Dispatcher>();

  constructor(private readonly options: RouteOptions) {}

  dispatcherFor(url: URL): Dispatcher {
    const proxy = this.proxyFor(url);
    const agent = this.agents.get(proxy) ?? this.open(proxy);
    this.agents.set(proxy, agent);
    return agent;
  }

  /** What the operator should know of the way, when a server could not be reached. It never shows a proxy's password. */
  describe(url: URL): string {
    const proxy = this.proxyFor(url);
    if (proxy)
      return ` The way to it is through the proxy ${URL.parse(proxy)?.origin ?? 'in HTTPS_PROXY, which is no URL'}.`;
    const isOffered = url.protocol === 'https:' && getProxyForUrl(url.href) !== '';
    return isOffered ? ' To go through HTTPS_PROXY, set GATEHOUSE_OUTBOUND_PROXY=env.' : '';
  }

  async close(): Promise<void> {
    await Promise.all([...this.agents.values()].map((agent) => agent.destroy()));
  }

  // Plain HTTP is allowed only because it stays on this machine.
  private proxyFor(url: URL): string {
    const { proxy } = this.options;
    if (!proxy || url.protocol !== 'https:') return '';
    if (proxy !== 'env') return proxy.href;
    // The library reads a bare `host:port` as a proxy that speaks TLS, where curl and others read plain HTTP.
    const isTlsProxy = /^https:/i.test(process.env.https_proxy || process.env.HTTPS_PROXY || '');
    return isTlsProxy ? getProxyForUrl(url.href) : getProxyForUrl(url.href).replace(/^https:/, 'http:');
  }

  private open(proxy: string): Dispatcher {
    const { ca, timeoutMs, maxAnswerBytes: maxResponseSize = MAX_ANSWER_BYTES } = this.options;
    const tls = { ...verifiedBy(ca), timeout: timeoutMs };
    if (!proxy) return new Agent({ connect: tls, maxResponseSize });
    return new ProxyAgent({
      uri: proxy,
      requestTls: tls,
      proxyTls: tls,
      maxResponseSize,
      // A request's own time limit does not reach a proxy that never opens the tunnel.
      clientFactory: (origin, options) => new Pool(origin, { ...options, headersTimeout: timeoutMs }),
    });
  }
}

import { connect, isIP, type Socket } from 'node:net';
import { type ConnectionOptions, connect as connectTls } from 'node:tls';
import { Client, type Entry, type Filter, type SearchOptions } from 'ldapts';
import { verifiedBy } from '../../system/trust.ts';
import { type BindRefusal, bindRefusalIn } from './bind-refusals.ts';
import { goOnPastEmptyPages } from './empty-pages.ts';
import { all, anyOf, has } from './filters.ts';
import type { Branch, ServerOptions } from './options.ts';
import { hasResult, Problem, problemOf, RESULT, type Step } from './problems.ts';

/** What to read, and where. */
export interface Query extends Branch {
  readonly attributes: readonly string[];
  /** Attributes to read as bytes. */
  readonly binary?: readonly string[];
}

const MAX_ALTERNATIVES = 1000;
const MAX_EMPTY_PAGES = 1000;

// Servers differ in how they refuse someone who is locked out, has no password, or has just been removed.
const REFUSALS = [
  RESULT.invalidCredentials,
  RESULT.inappropriateAuthentication,
  RESULT.constraintViolation,
  RESULT.unwillingToPerform,
  RESULT.noSuchObject,
];

export const narrowed = (query: Query, ...filters: Filter[]): Query => ({
  ...query,
  filter: all(query.filter, ...filters),
});

/**
 * One socket to one server, with one identity. Left alone, ldapts replaces a lost socket with one that has neither
 * StartTLS nor a bind, so it is never given a second.
 */
export class Connection {
  private readonly client: Client;
  private readonly tls: ConnectionOptions;
  private socket: Socket | undefined;

  private constructor(
    readonly url: string,
    private readonly options: ServerOptions,
  ) {
    const { hostname, port, protocol } = new URL(url);
    const host = hostname.replace(/^\[|\]$/g, '');
    this.tls = { host, ...verifiedBy(options.ca), ...(!isIP(host) && { servername: host }) };
    const secure = () => this.only(() => connectTls({ ...this.tls, port: Number(port || 636) }));
    const plain = () => this.only(() => connect({ host, port: Number(port || 389) }));
    this.client = new Client({
      url,
      ...(protocol === 'ldaps:' ? { createSecureConnection: secure } : { createConnection: plain }),
    });
    goOnPastEmptyPages(this.client);
  }

  /** Does the work as the service account, then hangs up. */
  static use<T>(url: string, options: ServerOptions, work: (connection: Connection) => Promise<T>): Promise<T> {
    return new Connection(url, options).during(async (connection) => {
      const { serviceAccount } = options;
      if (serviceAccount) await connection.bind(serviceAccount.dn, serviceAccount.password);
      return work(connection);
    });
  }

  /** Binds on a connection of its own, so that this one keeps its identity. */
  tryPassword(dn: string, password: string): Promise<'right' | 'wrong' | BindRefusal> {
    return new Connection(this.url, this.options).during(async (connection) => {
      try {
        await connection.bind(dn, password);
        return 'right';
      } catch (error) {
        if (!hasResult(error, ...REFUSALS)) throw error;
        return bindRefusalIn(String((error as Error).cause)) ?? 'wrong';
      }
    });
  }

  /** Up to `limit` entries; fewer if the server's own limit is lower. */
  async some(query: Query, limit: number, scope: 'sub' | 'base' = 'sub'): Promise<Entry[]> {
    const options = { ...this.searchOptions(query), sizeLimit: limit, scope };
    const result = await this.step({ kind: 'search', base: query.base }, this.client.search(query.base, options));
    return result.searchEntries;
  }

  /** Undefined if the server has no such entry, or hides it. */
  async entry(dn: string, attributes: readonly string[], binary: readonly string[] = []): Promise<Entry | undefined> {
    try {
      return (await this.some({ base: dn, filter: has('objectClass'), attributes, binary }, 1, 'base'))[0];
    } catch (error) {
      if (hasResult(error, RESULT.noSuchObject, RESULT.referral)) return undefined;
      throw error;
    }
  }

  /** Every entry, a page at a time; it rejects rather than leave any out. Referrals to other servers are not followed. */
  async *each(query: Query): AsyncGenerator<Entry> {
    const options = { ...this.searchOptions(query), paged: { pageSize: this.options.pageSize } };
    const pages = this.client.searchPaginated(query.base, options);
    for (let empty = 0; empty < MAX_EMPTY_PAGES; ) {
      const page = await this.step({ kind: 'search', base: query.base }, pages.next());
      if (page.done) return;
      empty = page.value.searchEntries.length > 0 ? 0 : empty + 1;
      yield* page.value.searchEntries;
    }
    throw new Problem(`${this.url} sent ${MAX_EMPTY_PAGES} empty pages in a row for a search of ${query.base}.`);
  }

  async every(query: Query): Promise<Entry[]> {
    const entries: Entry[] = [];
    for await (const entry of this.each(query)) entries.push(entry);
    return entries;
  }

  /** The entries that match any of the filters: one search, unless that is more than the server will answer. */
  async matching(query: Query, alternatives: readonly Filter[]): Promise<Entry[]> {
    if (alternatives.length === 0) return [];
    try {
      if (alternatives.length <= MAX_ALTERNATIVES) return await this.every(narrowed(query, anyOf(alternatives)));
    } catch (error) {
      if (alternatives.length === 1 || !hasResult(error, RESULT.sizeLimitExceeded)) throw error;
    }
    const middle = Math.ceil(alternatives.length / 2);
    const first = await this.matching(query, alternatives.slice(0, middle));
    const second = await this.matching(query, alternatives.slice(middle));
    return [...new Map([...first, ...second].map((entry) => [entry.dn, entry])).values()];
  }

  private searchOptions({ filter, attributes, binary = [] }: Query): SearchOptions {
    const timeLimit = Math.ceil(this.options.timeoutMs / 1000);
    return { filter, attributes: [...attributes], explicitBufferAttributes: [...binary], timeLimit };
  }

  private bind(dn: string, password: string): Promise<void> {
    return this.step({ kind: 'bind' }, this.client.bind(dn, password));
  }

  private async during<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    try {
      if (this.options.startTls && this.url.startsWith('ldap:')) {
        await this.step({ kind: 'startTls' }, this.client.startTLS({ ...this.tls }));
      }
      return await work(this);
    } finally {
      // The goodbye is a courtesy that nothing waits for.
      this.client.unbind().catch(() => {});
      setImmediate(() => this.socket?.destroy());
    }
  }

  private only<Kind extends Socket>(open: () => Kind): Kind {
    if (this.socket) throw new Error('the connection was lost');
    const socket = open();
    this.socket = socket.setNoDelay();
    return socket;
  }

  // The time-outs of ldapts leave out the StartTLS handshake.
  private async step<T>(step: Step, pending: Promise<T>): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      const giveUp = (): void => reject(Object.assign(new Error('no answer in time'), { code: 'ETIMEDOUT' }));
      timer = setTimeout(giveUp, this.options.timeoutMs);
    });
    try {
      return await Promise.race([pending, late]);
    } catch (error) {
      throw problemOf(error, this.url, step);
    } finally {
      clearTimeout(timer);
    }
  }
}

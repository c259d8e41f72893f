import { createHmac } from 'node:crypto';
import { unescape as decoded } from 'node:querystring';
import { request } from 'undici';
import { iso } from '../../application/audit/events.ts';
import type { AuditEntry } from '../../domain/audit/audit-entry.ts';
import type { AuditReceiver } from '../../domain/audit/audit-receiver.ts';
import { unavailable } from '../../domain/errors.ts';
import { type RouteOptions, RoutesOut } from '../system/routes-out.ts';

export interface WebhookOptions extends RouteOptions {
  readonly url: URL;
  readonly key: Buffer;
}

/** Posts each entry as a Standard Webhook, and follows no redirect. */
export class WebhookReceiver implements AuditReceiver {
  private readonly routes: RoutesOut;

  constructor(private readonly options: WebhookOptions) {
    this.routes = new RoutesOut(options);
  }

  async send(entry: AuditEntry): Promise<void> {
    const { url, timeoutMs } = this.options;
    const body = JSON.stringify({ type: entry.kind, timestamp: iso(entry.at), data: { ...entry, at: iso(entry.at) } });
    // Only the origin is named, since the path of a chat's address is its secret.
    const failure = (what: string): Error =>
      unavailable(`The webhook at ${url.origin} ${what}.${this.routes.describe(url)}`);
    const answer = await request(url, {
      dispatcher: this.routes.dispatcherFor(url),
      method: 'POST',
      headers: this.headersFor(entry.id, body),
      body,
      signal: AbortSignal.timeout(timeoutMs),
    }).catch((error: NodeJS.ErrnoException) =>
      Promise.reject(failure(`can not be reached: ${error.message || error.code}`)),
    );
    await answer.body.dump().catch(() => {});
    if (answer.statusCode >= 300) throw failure(`answers ${answer.statusCode}`);
  }

  close(): Promise<void> {
    return this.routes.close();
  }

  private headersFor(id: string, body: string): Record<string, string> {
    const { key, url } = this.options;
    const seconds = `${Math.floor(Date.now() / 1000)}`;
    const credentials = Buffer.from(decoded(`${url.username}:${url.password}`)).toString('base64');
    return {
      'content-type': 'application/json',
      'webhook-id': id,
      'webhook-timestamp': seconds,
      'webhook-signature': `v1,${createHmac('sha256', key).update(`${id}.${seconds}.${body}`).digest('base64')}`,
      ...(url.username && { authorization: `Basic ${credentials}` }),
    };
  }
}

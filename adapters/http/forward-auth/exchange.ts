import type { IncomingMessage } from 'node:http';
import type { Call } from '../../../application/use-case/call.ts';
import type { Refusal } from '../refusal.ts';

export interface ProxyRequest {
  readonly raw: IncomingMessage;
  /** As the router spells it. */
  readonly route: string;
  /** What follows the route in the address: a query or, from Envoy, the visitor's path. */
  readonly rest: string;
  readonly call: Call;
}

export interface ProxyAnswer {
  readonly status: number;
  readonly headers: Record<string, string | string[]>;
  readonly body: string;
  readonly refusal?: Refusal;
}

/** nginx turns any answer but 2xx, 401 and 403 into its own 500. The other proxies hand it on. */
export const isForNginx = ({ route }: ProxyRequest): boolean => route.endsWith('/verify');

import type { Call } from '../../application/use-case/call.ts';
import type { UseCases } from '../../application/use-cases.ts';

export interface SessionCookie {
  /** Each copy that the request sent, or what has since been set. */
  readonly secrets: readonly string[];
  set(secret: string): void;
  clear(): void;
}

/** What the transport supplies for one request. */
export interface RequestContext {
  readonly call: Call;
  readonly cookie: SessionCookie;
  /** Adds the path prefix to a path that starts at Gatehouse's root. */
  locate(target: string): string;
  /** Gatehouse's name as an OpenID Connect provider. */
  issuer(): string;
  /** Where links that are handed to people lead, and passkeys work. */
  home(): string;
  /** For the log. `operation` is the field that was refused, if it got as far as one. */
  refused(error: unknown, operation: string | undefined): void;
}

export interface Context extends RequestContext {
  readonly app: UseCases;
}

import type { SecureContext } from 'node:tls';

export interface OidcOptions {
  readonly issuer: URL;
  readonly clientId: string;
  readonly clientSecret: string;
  readonly clientAuth: 'basic' | 'post';
  /** Without them, the usual ones that the provider has. */
  readonly scopes: readonly string[] | undefined;
  readonly prompt: string | undefined;
  readonly label: string;
  readonly userIdClaim: string | undefined;
  readonly nameClaim: string;
  readonly groupsClaim: string;
  readonly allowedGroups: readonly string[];
  /** Without one, bearer tokens are not taken. */
  readonly audience: string | undefined;
  readonly timeoutMs: number;
  readonly ca: SecureContext | undefined;
}

export const OIDC = 'oidc';

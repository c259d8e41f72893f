export interface OidcOptions {
  readonly issuer: URL;
  readonly clientId: string;
  readonly clientSecret: string;
  readonly clientAuth: 'basic' | 'post';
  readonly scopes: readonly string[];
  readonly prompt: string | undefined;
  readonly label: string;
  readonly userIdClaim: string | undefined;
  readonly nameClaim: string;
  readonly groupsClaim: string;
  readonly allowedGroups: readonly string[];
  /** Without one, bearer tokens are not taken. */
  readonly audience: string | undefined;
  readonly timeoutMs: number;
  readonly ca: string | undefined;
}

export const OIDC = 'oidc';

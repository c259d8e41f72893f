// A set-up as a file describes it, once its references are resolved. It is plain JSON, so it travels as it is.
// Only its shape has been checked: whether a name or an address is valid, or names anything, is for the use cases.

/**
 * Things by their names, as typed. A name may be `__proto__` or `constructor`, so read it with `Object.entries` or
 * `Object.hasOwn`, and make it with `Object.fromEntries`.
 */
export type Named<T> = Readonly<Record<string, T>>;

export type DeclaredSubject = { readonly user: string } | { readonly group: string } | { readonly service: string };

/** An account of an outside source, which waits for its first sign-in. */
export interface DeclaredAccount {
  /** The source's name, such as `ldap` or `oidc`. */
  readonly source: string;
  readonly name?: string;
  readonly email?: string;
}

export interface DeclaredGroup {
  /** Usernames. */
  readonly members?: readonly string[];
  readonly manager?: string;
}

export interface DeclaredService {
  readonly description?: string;
}

/** A registered resource of the policy file's first dimension, such as an app. */
export interface DeclaredResource {
  /** Such as `{ app: 'shop' }`. */
  readonly scope: Named<string>;
  /** The user who gets the policy's `ownerRoles`. */
  readonly owner?: string;
}

export interface DeclaredArea {
  readonly paths?: readonly string[];
  readonly public?: boolean;
  readonly secondFactor?: boolean;
  readonly maxSignInMinutes?: number;
}

export interface DeclaredSecret {
  /** Never shown, logged or audited. */
  readonly value: string;
  /** What is shown in its place, such as `env WIKI_SECRET`. */
  readonly reference?: string;
}

/** The keys are those of `PortalInput`. */
export interface DeclaredPortal {
  readonly title?: string;
  readonly url?: string;
  readonly findable?: boolean;
  readonly owners?: readonly DeclaredSubject[];
  readonly areas?: Named<DeclaredArea>;
  readonly secondFactor?: boolean;
  readonly maxSignInMinutes?: number;
  readonly groupFilter?: readonly string[];
  readonly limitGroupList?: boolean;
  readonly redirectUris?: readonly string[];
  readonly postLogoutRedirectUris?: readonly string[];
  readonly backchannelLogoutUri?: string;
  readonly subjectIsUserId?: boolean;
  readonly pkceOptional?: boolean;
  readonly claimsByScope?: boolean;
  readonly accessTokenMinutes?: number;
  readonly idTokenMinutes?: number;
  readonly offlineDays?: number;
  /** An export never has it. */
  readonly clientSecret?: DeclaredSecret;
  /** As `savePortalPolicy` takes it. */
  readonly policy?: unknown;
}

/**
 * With `portal` and no `role`, it is entry to the portal or to one `area`. With both, it is one of the portal's own roles,
 * and `on` has the portal's dimensions. With `role` alone, it is a role of the policy file.
 */
export interface DeclaredGrant {
  readonly to: DeclaredSubject;
  readonly portal?: string;
  readonly area?: string;
  readonly role?: string;
  /** Left out, it is `{}`. */
  readonly on?: Named<string>;
  /** As `DateTime` takes it, such as `2031-01-31T18:00:00Z`. */
  readonly expiresAt?: string;
  readonly reason?: string;
}

/** A test of the state after the change. It has either `user` or `service`, and either `can` or `cannot`. */
export interface Expectation {
  readonly user?: string;
  readonly service?: string;
  /** A permission, or `_enter`. */
  readonly can?: string;
  readonly cannot?: string;
  readonly portal?: string;
  readonly area?: string;
  readonly on?: Named<string>;
}

export interface SetUp {
  /** What it makes is managed under this name. */
  readonly name: string;
  readonly accounts?: Named<DeclaredAccount>;
  readonly groups?: Named<DeclaredGroup>;
  readonly services?: Named<DeclaredService>;
  readonly resources?: readonly DeclaredResource[];
  readonly portals?: Named<DeclaredPortal>;
  readonly grants?: readonly DeclaredGrant[];
  readonly expect?: readonly Expectation[];
}

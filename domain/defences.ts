interface Explanation {
  readonly changes: string;
  readonly canBreak?: string;
}

/** What strict mode turns on. `npm run generate` prints this table in docs/reference/security.md. */
export const DEFENCES = {
  cookiePrefixes: {
    changes: "Cookies' names start with `__Host-`, or with `__Secure-` under a path prefix or a cookie domain.",
    canBreak:
      'Everyone must sign in again. A proxy that [strips the session cookie](../integrations/forward-auth.md) by its name must be given the new name, or the portal gets the cookie.',
  },
  hsts: {
    changes: "HSTS tells browsers to use only https for Gatehouse's host and its subdomains, for a year.",
    canBreak: 'A site on that host, or below it, can no longer be opened over plain http.',
  },
  firstPasswordsExpire: {
    changes: 'A password that its person did not choose must be replaced at sign-in, and expires after 72 hours.',
    canBreak: 'A script can no longer create an account and then use its password.',
  },
  noCompanyWords: {
    changes: 'A new password may not contain [words of the company](../guides/passwords.md#what-a-password-must-be).',
    canBreak: 'A script that sets such a password is refused.',
  },
  presentPasswordForAll: { changes: 'Even a super admin must give their present password to change it.' },
  emailsAsPasswords: {
    changes: 'Changing an email is guarded as setting a password is, even for a super admin or with no mail server.',
    canBreak: 'A user manager can no longer change the email of someone who holds access that they do not.',
  },
  noWayInByToken: {
    changes:
      "A token may not set a password or an email, invite, make a link, reset factors, import or move users, make a super admin or a client's secret, or rotate another token. A service that holds [Configure](permissions.md#the-role-configure) may still make a client's secret.",
    canBreak: 'A script that manages accounts with a token is refused. Use the command line instead.',
  },
  noOutlivingTokens: {
    changes: "Not even a super admin's token may make a token that outlives it.",
    canBreak: "A script that makes services' tokens needs a token that lasts at least as long as they do.",
  },
  recentSignIn: {
    changes:
      'A session needs a sign-in in the last ten minutes to make a token, to end sessions, or to do what `noWayInByToken` lists.',
    canBreak: 'A script that keeps a session for longer must sign in again.',
  },
  shortResetLinks: { changes: 'A link from "Forgot password?" lasts 10 minutes instead of an hour.' },
  freshDirectoryPasswords: {
    changes: 'The directory is asked about a Basic password at every request.',
    canBreak: 'Each such request costs the directory a bind.',
  },
  bearerScope: {
    changes: "An outside provider's JWT must have the scope `gatehouse`.",
    canBreak: 'A JWT without it is refused. `GATEHOUSE_OIDC_BEARER_SCOPE` names another scope.',
  },
  typedLogoutTokens: {
    changes: "An outside provider's logout token must have the type `logout+jwt`.",
    canBreak: 'A provider that leaves the type out can no longer end sessions in Gatehouse.',
  },
  verifiedEmails: {
    changes: 'An email serves as a user id only if the provider says that it is verified.',
    canBreak: 'If the provider does not say so, its people cannot sign in.',
  },
  tokenGrace: {
    changes: 'A personal token is suspended 7 days after an `oidc` or `cas` provider last confirmed its owner.',
    canBreak: 'The scripts of people who seldom sign in stop working. `GATEHOUSE_TOKEN_GRACE` sets another time.',
  },
  pkceForAll: {
    changes: 'Every OpenID Connect client must send PKCE.',
    canBreak: 'Gitea, MinIO, Spring and Apollo cannot sign people in until their portal has `pkceOptional`.',
  },
  loggedProxyRefusals: {
    changes: 'When Gatehouse tells a proxy to refuse a known person or a credential, it logs that.',
  },
  noDefaultAccount: { changes: 'While the account `apollo` is enabled, the start warns and `gatehouse doctor` fails.' },
} satisfies Record<string, Explanation>;

export type Defence = keyof typeof DEFENCES;

/** Those that are on. */
export type Defences = ReadonlySet<Defence>;

export const defencesOf = ({ strict }: { readonly strict: boolean }): Defences =>
  new Set(strict ? (Object.keys(DEFENCES) as Defence[]) : []);

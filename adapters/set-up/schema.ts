// The shape of a set-up, declared once: for `conform`, which checks it, and for docs/set-up.schema.json.
import { z } from 'zod';
import type { DeclaredPortal, SetUp } from '../../domain/set-up/set-up.ts';
import { portalPolicySchema } from '../policy/policy-schema.ts';

const text = (description: string) => z.string().optional().describe(description);
const texts = (description: string) => z.array(z.string()).optional().describe(description);
const flag = (description: string) => z.boolean().optional().describe(description);
const number = (description: string) => z.number().optional().describe(description);
const named = <T extends z.ZodType>(thing: T, description: string) =>
  z.record(z.string(), thing).optional().describe(description);

export const time = z.iso.datetime({ offset: true });
export const scope = z.record(z.string(), z.string());
export const secret = z.strictObject({ value: z.string(), reference: z.string().optional() }).meta({ secret: true });

export const subject = z
  .strictObject({
    user: text('A username.'),
    group: text('A group, everyone, or an outside group such as ldap:admins.'),
    service: text("A service's name."),
  })
  .meta({ minProperties: 1, maxProperties: 1 });

const area = z.strictObject({
  paths: texts("From the portal's address. Each covers itself and all below it."),
  public: flag('Anyone may enter, signed in or not.'),
  secondFactor: flag('Entering takes a sign-in with a second factor.'),
  maxSignInMinutes: number('Entering takes a sign-in that is no older.'),
});

const portal = z.strictObject({
  title: text('What people see. By default, the name.'),
  url: text('The scheme and host, and perhaps a port and a path prefix.'),
  findable: flag('Anyone who is signed in may find it, to ask for entry.'),
  owners: z.array(subject).optional().describe('They decide who enters. Being one does not let anyone in.'),
  areas: named(area, 'By name. Paths that no area lists are in main.'),
  secondFactor: flag('Every area that is not public takes a second factor, and so does OpenID Connect.'),
  maxSignInMinutes: number('Every area that is not public takes a sign-in that is no older.'),
  groupFilter: texts('The groups that it is told of. A name may end in *.'),
  limitGroupList: flag('Leaves out a list of groups that is too large for a header or a cookie.'),
  redirectUris: texts('With any, the portal is an OpenID Connect client.'),
  postLogoutRedirectUris: texts('Where the client may send a browser after a logout.'),
  backchannelLogoutUri: text('Where Gatehouse posts a logout token.'),
  subjectIsUserId: flag('Makes the claim sub the username.'),
  pkceOptional: flag(
    'Lets this client go without PKCE if it has a secret, where every client would otherwise need it.',
  ),
  claimsByScope: flag('Sends each claim only when its scope was asked for.'),
  accessTokenMinutes: number('How long an access token lasts.'),
  idTokenMinutes: number('How long an ID token lasts.'),
  offlineDays: number('How long a refresh token with offline_access lasts unused.'),
  clientSecret: secret.optional().describe('Where its secret of 32 characters or more comes from.'),
  policy: portalPolicySchema.optional().describe("The portal's own dimensions, permissions and roles."),
} satisfies Record<keyof DeclaredPortal, z.ZodType>);

export const grant = z.strictObject({
  to: subject,
  portal: text('Without a role, this gives entry to the portal.'),
  area: text('Entry to this area alone.'),
  role: text("With a portal, one of its own roles. Without, one of the policy file's."),
  on: scope.optional().describe('Where the role applies. Left out, everywhere.'),
  expiresAt: time.optional().describe('With a zone, such as 2031-01-31T18:00:00Z.'),
  reason: text('Why it is given.'),
});

export const expectation = z.strictObject({
  user: text('A username.'),
  service: text("A service's name."),
  can: text('A permission, or _enter.'),
  cannot: text('A permission, or _enter.'),
  portal: text('The portal that is entered, or whose permission it is.'),
  area: text('The area that is entered.'),
  on: scope.optional().describe('The resource.'),
});

const account = z.strictObject({
  source: z.string().describe('The outside source, such as ldap or oidc.'),
  name: text('What people see until the first sign-in.'),
  email: text('Their address until the first sign-in.'),
});

const group = z.strictObject({
  members: texts('Usernames.'),
  manager: text('The user who may change the members.'),
});

const resource = z.strictObject({
  scope: scope.describe('Such as { app: shop }.'),
  owner: text("The user who gets the policy's ownerRoles."),
});

/** One of several files need not have the name. */
export const partSchema = z.strictObject({
  name: text('What the set-up makes is managed under this name.'),
  accounts: named(account, 'People of an outside source, by username, ahead of their first sign-in.'),
  groups: named(group, 'By name.'),
  services: named(z.strictObject({ description: text('What it is for.') }), 'By name.'),
  resources: z.array(resource).optional().describe('Registered resources, such as apps.'),
  portals: named(portal, 'By name.'),
  grants: z.array(grant).optional(),
  expect: z.array(expectation).optional().describe('Tests of the state after the change.'),
} satisfies Record<keyof SetUp, z.ZodType>);

export const setUpSchema = partSchema.extend({ name: z.string() });

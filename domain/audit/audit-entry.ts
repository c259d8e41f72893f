export const AUDIT_KINDS = [
  'signin.succeeded',
  'signin.failed',
  'session.ended',
  'offline_access.ended',
  'user.created',
  'user.updated',
  'user.password_changed',
  'user.enabled',
  'user.disabled',
  'user.moved',
  'user.deleted',
  'user.offboarded',
  'user.link_created',
  'factor.added',
  'factor.updated',
  'factor.removed',
  'authority.granted',
  'authority.revoked',
  'group.created',
  'group.updated',
  'group.deleted',
  'group.members_added',
  'group.members_removed',
  'grant.created',
  'grant.updated',
  'grant.revoked',
  'request.created',
  'request.approved',
  'request.denied',
  'request.cancelled',
  'request.expired',
  'review.started',
  'review.decided',
  'review.closed',
  'review.repeat_stopped',
  'resource.registered',
  'resource.deleted',
  'portal.created',
  'portal.updated',
  'portal.deleted',
  'portal.policy_saved',
  'portal.secret_created',
  'portal.secrets_deleted',
  'portal.signed_in',
  'signing_key.created',
  'service.created',
  'service.updated',
  'service.deleted',
  'token.created',
  'token.rotated',
  'token.revoked',
  'message.resent',
  'message.deleted',
  'data.imported',
  'data.synced',
  'data.applied',
  'data.backed_up',
  'data.restored',
] as const;

export const TARGET_TYPES = ['user', 'group', 'service', 'resource', 'portal', 'review', 'store'] as const;

export type AuditKind = (typeof AUDIT_KINDS)[number];

export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };
/** Never holds a password, a hash or a token. */
export type Snapshot = { readonly [key: string]: Json };

/** The set-up file whose applying makes a change. */
export type SetUpOrigin = { readonly name: string; readonly file: string | null; readonly commit: string | null };

export interface AuditEntry {
  readonly id: string;
  readonly at: number;
  readonly kind: AuditKind;
  /** A user id or `service:NAME`; null when nobody was signed in. */
  readonly actor: string | null;
  /** How the actor proved who they are: `session`, `basic`, `token:ID`, and so on. */
  readonly via: string | null;
  readonly address: string;
  readonly setUp?: SetUpOrigin;
  readonly targetType: (typeof TARGET_TYPES)[number];
  /** By name. For a grant or a token, its holder. */
  readonly target: string | null;
  readonly before: Snapshot | null;
  readonly after: Snapshot | null;
  /** Entries are written ahead of their change. False if a crash or an outage left its outcome unknown. */
  readonly confirmed: boolean;
}

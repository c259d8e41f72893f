// What the audit log keeps of each kind of record. Fields are picked one by one, so that no secret can slip in.

import type { Grant } from '../../domain/access/grant.ts';
import type { Resource } from '../../domain/access/resource.ts';
import type { Scope } from '../../domain/access/scope.ts';
import type { AuditKind, Snapshot } from '../../domain/audit/audit-entry.ts';
import type { Message } from '../../domain/outbox/message.ts';
import { isClient } from '../../domain/portals/client.ts';
import type { Portal } from '../../domain/portals/portal.ts';
import { withTokenLives } from '../../domain/portals/token-lives.ts';
import type { AccessRequest } from '../../domain/requests/access-request.ts';
import type { Subject } from '../../domain/subject.ts';
import type { Token } from '../../domain/tokens/token.ts';
import type { Account } from '../../domain/users/account.ts';
import { hasProvedEmail } from '../../domain/users/email-proof.ts';
import { namePartsOf } from '../../domain/users/name-parts.ts';
import type { AuditEvent } from './audit-trail.ts';

type Change = Pick<AuditEvent, 'before' | 'after'>;

export const iso = (time: number | null): string | null => (time === null ? null : new Date(time).toISOString());

export function userEvent(kind: AuditKind, userId: string | null, change: Change = {}): AuditEvent {
  return { kind, targetType: 'user', target: userId, ...change };
}

export function subjectEvent(kind: AuditKind, subject: Subject, change: Change = {}): AuditEvent {
  return { kind, targetType: subject.kind, target: subject.name, ...change };
}

export function portalEvent(kind: AuditKind, { name }: Portal, change: Change = {}): AuditEvent {
  return { kind, targetType: 'portal', target: name, ...change };
}

export function authorityEvent(
  kind: AuditKind,
  { userId, authorities }: Account,
  after: readonly string[],
): AuditEvent {
  return userEvent(kind, userId, { before: { authorities }, after: { authorities: after } });
}

export function accountSnapshot(account: Account): Snapshot {
  const { name, email, enabled, source, authorities, outsideGroups } = account;
  return {
    name,
    ...namePartsOf(account),
    email,
    ...(hasProvedEmail(account) && { emailProved: true }),
    enabled,
    source,
    authorities,
    groups: [...account.groups.map((g) => g.name), ...outsideGroups],
  };
}

export function grantSnapshot({ id, role, scope, expiresAt, reason, requestId }: Grant): Snapshot {
  return { id, role, scope, expiresAt: iso(expiresAt), ...(reason && { reason }), ...(requestId && { requestId }) };
}

export function portalSnapshot(portal: Portal): Snapshot {
  const { title, url, areas, client, needsSecondFactor, maxSignInMinutes } = portal;
  const described = areas.map(({ name, paths, isPublic, needsSecondFactor, maxSignInMinutes: minutes }) =>
    [
      `${name}${isPublic ? ' (public)' : ''}${needsSecondFactor ? ' (second factor)' : ''}`,
      ...(minutes ? [`(sign-in within ${minutes} min)`] : []),
      ...paths,
    ].join(' '),
  );
  const { redirectUris, postLogoutRedirectUris, backchannelLogoutUri, subjectIsUserId } = client;
  const asClient = isClient(client) && { redirectUris, postLogoutRedirectUris, backchannelLogoutUri, subjectIsUserId };
  const safeguards = {
    ...(needsSecondFactor && { secondFactor: true }),
    ...(maxSignInMinutes && { maxSignInMinutes }),
    ...(client.pkceOptional && { pkceOptional: true }),
    ...(client.claimsByScope && { claimsByScope: true }),
    ...(portal.closedPaths && { closedPaths: portal.closedPaths.map(({ path }) => path) }),
    ...(portal.groupFilter && { groupFilter: portal.groupFilter }),
    ...(!portal.limitGroupList && { limitGroupList: false }),
  };
  return { title, url, areas: described, ...asClient, ...safeguards, ...withTokenLives(client, {}) };
}

export function tokenSnapshot({ id, name, narrowing, expiresAt }: Token): Snapshot {
  return {
    id,
    name,
    permissions: narrowing?.permissions ?? null,
    scope: narrowing?.scope ?? null,
    expiresAt: iso(expiresAt),
  };
}

export function requestEvent(
  kind: AuditKind,
  { id, requester, role, scope, minutes, reason, outcome }: AccessRequest,
): AuditEvent {
  const { note = null, grantedUntil = null } = outcome ?? {};
  const answer = { ...(note && { note }), ...(grantedUntil !== null && { expiresAt: iso(grantedUntil) }) };
  return subjectEvent(kind, requester, { after: { id, role, scope, minutes, reason, ...answer } });
}

export function registrationEvent({ dimension, value, owner }: Resource): AuditEvent {
  const after = { scope: { [dimension]: value }, owner };
  return { kind: 'resource.registered', targetType: 'resource', target: value, after };
}

export function resourceDeletionEvent(value: string, scope: Scope): AuditEvent {
  return { kind: 'resource.deleted', targetType: 'resource', target: value, before: { scope } };
}

export function messageEvent(kind: AuditKind, { id, channel, kind: about, to }: Message): AuditEvent {
  return storeEvent(kind, { id, channel, about, recipient: to });
}

export function storeEvent(kind: AuditEvent['kind'], after: Snapshot): AuditEvent {
  return { kind, targetType: 'store', target: null, after };
}

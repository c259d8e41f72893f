// An audit entry as a sentence for a chat.
import type { AuditEntry, AuditKind, Json } from '../../domain/audit/audit-entry.ts';
import { toLine } from '../../domain/text.ts';

const MAX_VALUE_LENGTH = 200;
const MAX_LISTED = 10;

/** What the actor did. `%` stands for the target. */
const DEEDS: Readonly<Partial<Record<AuditKind, string>>> = {
  'signin.succeeded': 'signed in as %',
  'signin.failed': 'failed to sign in as %',
  'session.ended': 'ended a session of %',
  'user.created': 'created the user %',
  'user.updated': 'edited the user %',
  'user.password_changed': 'set the password of %',
  'user.enabled': 'enabled the user %',
  'user.disabled': 'disabled the user %',
  'user.moved': 'changed the source of %',
  'user.deleted': 'deleted the user %',
  'user.offboarded': 'offboarded %',
  'user.link_created': 'made a link to the account %',
  'factor.added': 'added a second factor for %',
  'factor.updated': 'changed the second factors of %',
  'factor.removed': 'removed a second factor of %',
  'authority.granted': 'gave an authority to %',
  'authority.revoked': 'took an authority from %',
  'group.created': 'created the group %',
  'group.updated': 'edited the group %',
  'group.deleted': 'deleted the group %',
  'group.members_added': 'added members to the group %',
  'group.members_removed': 'removed members from the group %',
  'grant.created': 'granted a role to %',
  'grant.updated': 'changed a grant of %',
  'grant.revoked': 'revoked a grant of %',
  'request.created': 'asked for access',
  'request.approved': 'approved a request of %',
  'request.denied': 'denied a request of %',
  'request.cancelled': 'cancelled a request of %',
  'request.expired': 'closed an unanswered request of %',
  'review.started': 'started the review %',
  'review.decided': 'decided items of the review %',
  'review.closed': 'closed the review %',
  'review.repeat_stopped': 'stopped the repeat of the review %',
  'resource.registered': 'registered %',
  'resource.deleted': 'deleted %',
  'portal.created': 'added the portal %',
  'portal.updated': 'edited the portal %',
  'portal.deleted': 'deleted the portal %',
  'portal.secret_created': 'made a client secret for the portal %',
  'portal.secrets_deleted': 'deleted the client secrets of the portal %',
  'portal.signed_in': 'signed in to the portal %',
  'signing_key.created': 'made a signing key',
  'service.created': 'created the service %',
  'service.updated': 'changed the service %',
  'service.deleted': 'deleted the service %',
  'token.created': 'created a token for %',
  'token.rotated': 'rotated a token of %',
  'token.revoked': 'revoked a token of %',
  'message.resent': 'sent a message again',
  'message.deleted': 'deleted a message that was given up',
  'data.imported': 'imported data',
  'data.synced': 'synced roles with Apollo',
  'data.applied': 'applied a set-up',
  'data.backed_up': 'made a backup',
  'data.restored': 'restored a backup',
};

/** The fields that say what an entry is about, with the words for them. */
const DETAILS = {
  role: 'role',
  scope: 'on',
  minutes: 'minutes',
  expiresAt: 'until',
  members: 'members',
  authorities: 'authorities',
  reason: 'reason',
  note: 'note',
};

/** An underscore within a word is no markup, and a colon is some only in an address. */
const MARKUP = /[<>&@*~`[\]#|\\]|:(?=\/\/)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;
const FULL_WIDTH_OFFSET = 0xfee0;

/** Chats share no way of escaping, so whatever one could read as a mention, a link or markup becomes its full-width twin. */
function inert(text: string): string {
  const line = toLine(text, MAX_VALUE_LENGTH).replace(/\p{Cf}/gu, '');
  const shown = line.replace(MARKUP, (mark) => String.fromCharCode(mark.charCodeAt(0) + FULL_WIDTH_OFFSET));
  return text.length > MAX_VALUE_LENGTH ? `${shown}…` : shown;
}

/** Gatehouse's own names, such as `_entry` and `_portal`, read better without their underscore. */
const plainName = (name: string): string => name.replace(/^_/, '');

function inWords(value: Json): string {
  if (typeof value !== 'object' || value === null) return inert(`${value}`);
  const parts = Array.isArray(value)
    ? value.slice(0, MAX_LISTED).map(inWords)
    : Object.entries(value).map(([name, it]) => `${inert(plainName(name))} ${inWords(it)}`);
  const more = Array.isArray(value) && value.length > MAX_LISTED ? ` and ${value.length - MAX_LISTED} more` : '';
  return parts.join(', ') + more;
}

function deedOf({ kind, target, targetType, before, after }: AuditEntry): string {
  const isCodeUsed = kind === 'factor.updated' && Number(after?.recoveryCodes) < Number(before?.recoveryCodes);
  const deed = isCodeUsed ? 'used a recovery code of %' : (DEEDS[kind] ?? `did ${kind} to %`);
  // A user may have the name of a group or a service.
  const isUnclear = /^(grant|token)\./.test(kind) && targetType !== 'user';
  return deed.replace('%', () => `${isUnclear ? `the ${targetType} ` : ''}${inert(target ?? 'an unknown name')}`);
}

export function sentenceOf(entry: AuditEntry): string {
  const { kind, actor, before, after, confirmed } = entry;
  const details = Object.entries(DETAILS).flatMap(([field, label]) => {
    const value = (after ?? before)?.[field] ?? null;
    if (value === null || (field === 'authorities' && !kind.startsWith('authority.'))) return [];
    const words = inWords(field === 'role' ? plainName(`${value}`) : value);
    return `${label}: ${words || (field === 'scope' ? 'everything' : 'none')}`;
  });
  const sentence = `${inert(actor ?? 'someone')} ${deedOf(entry)}${details.length > 0 ? ` (${details.join('; ')})` : ''}.`;
  // No name starts the line, where a chat would read `-` or `1.` as a list.
  return `Gatehouse: ${sentence}${confirmed ? '' : ' It is not known whether this succeeded.'}`;
}

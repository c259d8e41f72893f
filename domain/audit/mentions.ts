// Index keys for what an audit entry is about. Stores keep them, so their form must not change.

import { portalScope } from '../access/portal-roles.ts';
import type { Scope } from '../access/scope.ts';
import { attributeKeys } from '../access/scope-keys.ts';
import { fold } from '../text.ts';
import type { AuditEntry } from './audit-entry.ts';
import { membershipChangeIn, peopleIn } from './people.ts';

export const roleMention = (role: string): string => `role:${role}`;
/** By user id, or `service:NAME`. */
export const personMention = (userId: string): string => `person:${fold(userId)}`;
/** A message to this address. */
export const recipientMention = (email: string): string => `recipient:${fold(email)}`;
/** The person joined or left a group. */
export const groupsMention = (userId: string): string => `groups of:${fold(userId)}`;
/** Someone joined or left the group. */
export const membersMention = (group: string): string => `members of:${fold(group)}`;
/** The group was given a role, or lost one. */
export const grantsMention = (group: string): string => `grants of:${fold(group)}`;

/** The role and each attribute of the scope, as the entry has them before or after its change. */
function accessMentionsOf({ kind, targetType, target, before, after }: AuditEntry): string[] {
  const mentions = targetType === 'portal' && target !== null ? attributeKeys(portalScope(target)) : [];
  if (targetType === 'group' && target !== null && kind.startsWith('grant.')) mentions.push(grantsMention(target));
  for (const snapshot of [before, after]) {
    if (typeof snapshot?.role === 'string') mentions.push(roleMention(snapshot.role));
    if (snapshot?.scope && typeof snapshot.scope === 'object') mentions.push(...attributeKeys(snapshot.scope as Scope));
  }
  return mentions;
}

export function mentionsOf(entry: AuditEntry): string[] {
  const { people, joined, left } = membershipChangeIn(entry);
  return [
    ...new Set([
      ...accessMentionsOf(entry),
      ...peopleIn(entry).map(personMention),
      ...(typeof entry.after?.recipient === 'string' ? [recipientMention(entry.after.recipient)] : []),
      ...people.map(groupsMention),
      ...[...joined, ...left].map(membersMention),
    ]),
  ];
}

export const hasMentions = (entry: AuditEntry, mentions: readonly string[] = []): boolean =>
  mentions.every((mention) => mentionsOf(entry).includes(mention));

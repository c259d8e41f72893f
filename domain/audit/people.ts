// Whom an audit entry names. It goes by the entry alone, so that it holds for those of earlier releases too.

import { fold } from '../text.ts';
import { SERVICE_PREFIX } from '../users/user-fields.ts';
import type { AuditEntry, Json } from './audit-entry.ts';

/** The fields of `before` and `after` that hold a user id or `service:NAME`, or a list of them. */
const USER_FIELDS = ['members', 'holders', 'manager', 'successor', 'inApolloBy'];

const textsIn = (value: Json | undefined): string[] => [value].flat().filter((it) => typeof it === 'string');

/** A service that registers an app for itself is written as its owner without the prefix. */
const ownersIn = ({ kind, actor, after }: AuditEntry): string[] =>
  kind === 'resource.registered' ? textsIn(after?.owner).filter((owner) => SERVICE_PREFIX + owner !== actor) : [];

/** Each by user id or as `service:NAME`, as the entry spells it. */
export function peopleIn(entry: AuditEntry): string[] {
  const { actor, targetType, target, before, after } = entry;
  return [
    ...textsIn(actor),
    ...(targetType === 'user' ? textsIn(target) : []),
    ...(targetType === 'service' ? textsIn(target).map((name) => SERVICE_PREFIX + name) : []),
    ...USER_FIELDS.flatMap((field) => [...textsIn(before?.[field]), ...textsIn(after?.[field])]),
    ...ownersIn(entry),
  ];
}

/** Each of the people joined and left each of the groups. All the names are folded. */
export interface MembershipChange {
  readonly people: readonly string[];
  readonly joined: readonly string[];
  readonly left: readonly string[];
}

/** An account's own entries count too: it can be made in a group, and an outside source sets its groups. */
export function membershipChangeIn({ kind, targetType, target, before, after }: AuditEntry): MembershipChange {
  const [named, folded] = [textsIn(target).map(fold), (value: Json | undefined) => textsIn(value).map(fold)];
  if (kind === 'group.members_added') return { people: folded(after?.members), joined: named, left: [] };
  if (kind === 'group.members_removed') return { people: folded(before?.members), joined: [], left: named };
  const [had, has] = [new Set(folded(before?.groups)), new Set(folded(after?.groups))];
  const [joined, left] = [[...has].filter((it) => !had.has(it)), [...had].filter((it) => !has.has(it))];
  const isChange = targetType === 'user' && joined.length + left.length > 0;
  return isChange ? { people: named, joined, left } : { people: [], joined: [], left: [] };
}

import { type GatehouseError, refusal } from '../errors.ts';
import type { Subject } from '../subject.ts';
import { checkName, fold } from '../text.ts';

/** Every person who may enter; no service. */
export const EVERYONE = 'everyone';
export const MAX_GROUP_NAME_LENGTH = 128;
export const MAX_OUTSIDE_GROUP_NAME_LENGTH = 512;
export const MAX_GROUPS_PER_USER = 1000;

export interface GroupRef {
  readonly uid: string;
  readonly name: string;
}

/** A person's place in a local group. One that was stored by 0.2.0 does not say who added them, or when. */
export interface Membership extends GroupRef {
  readonly addedBy?: string;
  readonly addedAt?: number;
}

export interface Group extends GroupRef {
  /** A user who may change the members without being able to manage users. */
  readonly manager: Subject | null;
  readonly createdAt: number;
}

/** `everyone` and outside groups such as `ldap:Admins` have no record: their members are worked out. */
export function isImplicitGroup(name: string): boolean {
  const key = fold(name);
  return key === EVERYONE || key.includes(':');
}

export function checkGroupName(text: string): string {
  const name = checkName(text, { label: 'groupName', field: 'name', maxLength: MAX_GROUP_NAME_LENGTH });
  if (fold(name) === EVERYONE) throw refusal('groupBuiltIn', { group: EVERYONE });
  if (/[:,]/.test(fold(name))) throw refusal('separatorInGroupName');
  return name;
}

export const justDeleted = ({ name }: GroupRef): GatehouseError => refusal('groupJustDeleted', { group: name });

export function isMember(person: { readonly groups: readonly GroupRef[] }, group: GroupRef): boolean {
  return person.groups.some(({ uid }) => uid === group.uid);
}

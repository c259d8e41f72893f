import type { Narrowing } from '../access/narrowing.ts';
import type { Token } from './token.ts';

/** All that Apollo's open API lets a consumer do. It hands out no roles and lists no people. */
const PERMISSIONS = [
  'ViewConfig',
  'ModifyNamespace',
  'ReleaseNamespace',
  'CreateNamespace',
  'CreateCluster',
  'CreateApplication',
];

/** Only the import gives a token an id of this form. */
export const isImportedTokenId = (id: string): boolean => /^[\da-f]{24}-[\da-f]{8}$/.test(id);

export const MANAGE_USERS = 'ManageUsers';

/** A token that may manage users may also list them, so only a consumer that has that role gets the permission. */
export function consumerNarrowing(managesUsers: boolean): Narrowing {
  return { permissions: managesUsers ? [...PERMISSIONS, MANAGE_USERS] : PERMISSIONS, scope: {} };
}

/** Release 0.1.0 imported them whole, and they may come back with any backup. So they are narrowed as they are read. */
export function isUnnarrowedConsumerToken({ id, owner, narrowing }: Token): boolean {
  return narrowing === null && owner.kind === 'service' && isImportedTokenId(id);
}

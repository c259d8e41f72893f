// The policy file and a portal's policy in one form, so that each form and list is written once.
import type { Scope } from './api/graphql.ts';
import { type PortalPolicyDefinition, policyOf } from './api/policies.ts';
import { PORTAL } from './api/portals.ts';

export interface Role {
  readonly name: string;
  readonly description?: string | null;
  readonly permissions: readonly string[];
  readonly ifOwner?: readonly string[];
  readonly grantedWith?: string | null;
  readonly global?: boolean;
}

export interface Dimension {
  readonly name: string;
  readonly description?: string | null;
  readonly values?: readonly string[] | null;
}

export interface Vocabulary {
  /** Undefined for the policy file's. */
  readonly portal?: string;
  readonly dimensions: readonly Dimension[];
  readonly permissions: readonly string[];
  readonly roles: readonly Role[];
  readonly owner?: PortalPolicyDefinition['owner'];
  readonly exclusive?: PortalPolicyDefinition['exclusive'];
}

export function vocabularyOf(portal: string, policy: PortalPolicyDefinition | null): Vocabulary {
  const { dimensions = [], permissions = [], roles = {}, owner, exclusive } = policy ?? {};
  const listed = Object.entries(roles).map(([name, role]) => ({ ...role, name, permissions: role.permissions ?? [] }));
  return { portal: portal.toLowerCase(), dimensions, permissions, roles: listed, owner, exclusive };
}

export const loadVocabulary = async (portal: string): Promise<Vocabulary> =>
  vocabularyOf(portal, await policyOf(portal));

/** All that the vocabulary speaks of. */
export const wholeOf = ({ portal }: Vocabulary): Scope => (portal === undefined ? {} : { [PORTAL]: portal });

/** Also if only on what its holder owns. */
export const gives = ({ permissions, ifOwner = [] }: Role, permission: string): boolean =>
  permissions.includes(permission) || ifOwner.includes(permission);

/** Those that some role gives on a resource. */
export const resourcePermissions = ({ permissions, roles }: Vocabulary): string[] =>
  permissions.filter((permission) => roles.some((role) => !role.global && gives(role, permission)));

/** The dimension that names an app, or the portal. */
export const rootOf = ({ portal, dimensions }: Vocabulary): string =>
  portal === undefined ? (dimensions[0]?.name ?? '') : PORTAL;

/** A question's attributes without its owner, which no scope has. */
export const placeIn = ({ owner }: Vocabulary, on: Scope): Scope =>
  Object.fromEntries(Object.entries(on).filter(([name]) => name !== owner?.attribute));

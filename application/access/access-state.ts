import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { Grant } from '../../domain/access/grant.ts';

export type HeldRole = Pick<Grant, 'subject' | 'role' | 'scope'>;

/** Access before a change, or after it. */
export interface AccessState {
  /** It knows the portals of the grants. */
  readonly policy: AccessPolicy;
  /** All that bear on the comparison, those that the change leaves alone too. */
  readonly grants: readonly HeldRole[];
}

/** A person or a service, with the subjects whose grants count for them. */
export interface Holder {
  readonly name: string;
  readonly keysBefore: readonly string[];
  readonly keysAfter: readonly string[];
  readonly isSuperAdmin?: boolean;
}

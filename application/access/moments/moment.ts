import type { Grant } from '../../../domain/access/grant.ts';
import type { PermissionValidator } from '../../../domain/access/permission-validator.ts';
import type { PolicyFinder } from '../../../domain/access/policy-finder.ts';
import type { Principal } from '../../../domain/access/principal.ts';
import type { Scope } from '../../../domain/access/scope.ts';
import type { Page, PageRequest } from '../../../domain/paging.ts';
import type { Service } from '../../../domain/tokens/service.ts';
import type { Account } from '../../../domain/users/account.ts';
import type { Rules } from '../../history/rules.ts';
import type { AccountFinder } from '../email-owners.ts';

/** The most grants that are read at once for one app or portal. */
export const MAX_OVERLAPPING = 50_000;

/** Some people in the order of the folded id, perhaps none, and where to go on: null at the end. */
export interface Stretch {
  readonly accounts: readonly Account[];
  readonly next: string | null;
}

/** The grants that were live at one time. */
export interface GrantsAt {
  /** As `firstCovering`. */
  covering(on: Scope, roles: readonly string[], limit: number): Promise<Page<Grant>>;
  /** Those that may reach into the scope. Null if there are more than `MAX_OVERLAPPING`. It may leave out other roles than `roles`. */
  near(on: Scope, roles?: readonly string[]): Promise<readonly Grant[] | null>;
  heldBy(subjectKeys: readonly string[]): Promise<readonly Grant[]>;
}

export type Held = Pick<Grant, 'subject'>;

/** Those who could enter at one time. A list has the holders of the grants, or for null everyone, and the super admins. */
export interface PeopleAt extends AccountFinder {
  among(grants: readonly Held[], page: PageRequest, isOfHoldersOnly?: boolean): Promise<Page<Account>>;
  after(grants: readonly Grant[] | null, key: string, limit: number): Promise<Stretch>;
  services(): Promise<readonly Service[]>;
  ofService(name: string): Promise<Principal>;
}

/** Access as it stands now, or stood at some time. */
export interface Moment extends Rules {
  /** `policy` knows no portal's own. */
  readonly policyFinder: PolicyFinder;
  readonly validator: PermissionValidator;
  readonly grants: GrantsAt;
  readonly people: PeopleAt;
}

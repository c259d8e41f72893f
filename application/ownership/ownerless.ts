import type { Scope } from '../../domain/access/scope.ts';

/** An app, a portal or a group that nobody is in charge of. */
export interface Ownerless {
  readonly kind: 'resource' | 'portal' | 'group';
  readonly name: string;
  /** Null for a group. */
  readonly scope: Scope | null;
  readonly cause: 'noOwner' | 'managerGone' | 'managerLockedOut';
  /** Whom a group still names. */
  readonly manager: string | null;
  /** When the last owner's role ends, if that is still to come. */
  readonly startsAt: number | null;
}

/** What a change would take away. */
export interface Loss {
  /** Of those who would be shut out. */
  readonly userUids?: ReadonlySet<string>;
  /** Of those who would stop being super admins. */
  readonly demotedUids?: ReadonlySet<string>;
  readonly grantIds?: ReadonlySet<string>;
  /** By a person's uid, the keys of the groups that they would leave. */
  readonly groupsLeft?: ReadonlyMap<string, readonly string[]>;
}

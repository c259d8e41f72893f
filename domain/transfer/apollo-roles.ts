// An Apollo portal's database as a sync sees it: who holds which role, and the two tables that it writes.
import type { ApolloApp, ApolloDatabase, ApolloGiver } from './apollo-database.ts';

export interface ApolloRole {
  readonly id: number;
  readonly name: string;
  /** As in `ApolloHolding`. */
  readonly permissions: readonly string[];
}

/** A row of `UserRole`. */
export interface RoleRow {
  readonly id: number;
  readonly roleId: number;
  readonly holder: string;
  /** Equal for the names that Apollo takes for the same. */
  readonly holderKey: string;
  /** Who made it, or for an ended row who ended it. Null where that was a sync. */
  readonly by: string | null;
  /** When that was. */
  readonly at: number;
}

export interface NewRow {
  readonly roleId: number;
  readonly holder: string;
}

/** A row of `Users`. Apollo's role pages show only those who have one, and its picker offers those who are enabled. */
export interface UserRow {
  readonly id: number;
  readonly name: string;
  readonly key: string;
  readonly enabled: boolean;
  readonly hasPassword: boolean;
}

export interface NewUser {
  readonly userId: string;
  readonly name: string | null;
  readonly email: string | null;
}

export interface UserChanges {
  readonly add: readonly NewUser[];
  readonly disable: readonly UserRow[];
  readonly enable: readonly UserRow[];
}

/** The width of `Users.Username`. */
export const MAX_USERNAME_LENGTH = 64;

/** Every read sees the database at one moment, until the first write. */
export interface ApolloRoleTable
  extends Pick<ApolloDatabase, 'installation' | 'settings' | 'apps' | 'latestRowIds' | 'giftsAfter' | 'close'> {
  /** By the database's own clock. */
  now(): Promise<number>;
  deletedApps(): Promise<(ApolloApp & { readonly deletedAt: number })[]>;
  roles(): AsyncIterable<readonly ApolloRole[]>;
  /** Those of namespaces and clusters. */
  deletedPartRoles(): Promise<Pick<ApolloRole, 'id' | 'name'>[]>;
  liveRows(): AsyncIterable<readonly RoleRow[]>;
  /** Those that someone other than a sync has ended, unless the holder has had the role again since. */
  removedRows(): AsyncIterable<readonly RoleRow[]>;
  userRows(): AsyncIterable<readonly UserRow[]>;
  /** For each live consumer, those who made it or gave it a live role. */
  consumerGivers(): Promise<{ readonly consumer: string; readonly giver: ApolloGiver }[]>;
  /** In the order given. Null for a name that the table can not hold. */
  keysOf(names: readonly string[]): Promise<(string | null)[]>;
  /** Changes whenever someone other than a sync gives or ends a role, makes a role or an app, or names a super admin. */
  fingerprint(): Promise<string>;
  end(rowIds: readonly number[]): Promise<void>;
  add(rows: readonly NewRow[]): Promise<void>;
  /** Whether the database's user has the privileges. */
  mayChangeUsers(): Promise<boolean>;
  changeUsers(changes: UserChanges): Promise<void>;
}

export interface ApolloRoleConnector {
  /** As `ApolloConnector.open`. To write, it first waits until no other sync has the database open. */
  open(url: string, password: string | undefined, use: 'read' | 'write'): Promise<ApolloRoleTable>;
}

/** Apollo's Java writes a row's time in its own zone, which may be this far ahead of the database's. */
export const ZONE_MS = 26 * 3_600_000;

import type { Grant } from '../access/grant.ts';
import type { Resource } from '../access/resource.ts';
import type { AuditEntry } from '../audit/audit-entry.ts';
import type { Bookmark } from '../bookmark.ts';
import type { Collection } from '../collection.ts';
import type { Fact } from '../facts/fact.ts';
import type { Group } from '../groups/group.ts';
import type { EarlierState } from '../history/earlier-state.ts';
import type { Portal } from '../portals/portal.ts';
import type { SigningKey } from '../provider/signing-key.ts';
import type { AccessRequest } from '../requests/access-request.ts';
import type { Service } from '../tokens/service.ts';
import type { Token } from '../tokens/token.ts';
import type { Account } from '../users/account.ts';
import type { Progress } from './progress.ts';

/** All that a backup holds. Authorities and memberships are part of an account. */
export interface BackupRecords {
  users: Account;
  groups: Group;
  services: Service;
  resources: Resource;
  portals: Portal;
  keys: SigningKey;
  bookmarks: Bookmark;
  grants: Grant;
  tokens: Token;
  requests: AccessRequest;
  facts: Fact;
  history: EarlierState;
  audit: AuditEntry;
}

/** Holders come before what they hold, and facts, history and the audit log last, so that they cover every change that the rest shows. */
export const BACKUP_KINDS = [
  'users',
  'groups',
  'services',
  'resources',
  'portals',
  'keys',
  'bookmarks',
  'grants',
  'tokens',
  'requests',
  'facts',
  'history',
  'audit',
] as const;

export type BackupKind = keyof BackupRecords;
export type BackupCounts = Record<BackupKind, number>;
export type Collections = { readonly [Kind in BackupKind]: Collection<BackupRecords[Kind]> };

export interface Batch<Kind extends BackupKind = BackupKind> {
  readonly kind: Kind;
  readonly records: readonly BackupRecords[Kind][];
}

export interface BackupSummary {
  /** When the backup began, in ISO 8601. */
  readonly createdAt: string;
  readonly counts: BackupCounts;
  /** Of all that stands before the file's last line. */
  readonly sha256: string;
}

export interface BackupReader {
  /** Reads all of it, and rejects with BAD_USER_INPUT if it is cut short, altered or malformed. */
  verify(progress?: Progress): Promise<BackupSummary & { readonly lastAuditAt: number }>;
  batches(): AsyncIterable<Batch>;
  close(): Promise<void>;
}

export interface BackupFiles {
  /** The file appears whole or not at all, and only its owner can read it. */
  write(path: string, createdAt: number, batches: AsyncIterable<Batch>): Promise<BackupSummary>;
  open(path: string): Promise<BackupReader>;
}

export const noCounts = (): BackupCounts => Object.fromEntries(BACKUP_KINDS.map((kind) => [kind, 0])) as BackupCounts;

/** Bookmarks do not count, since a mere start writes one. */
export async function kindsInUse(collections: Collections): Promise<BackupKind[]> {
  const kinds: BackupKind[] = [];
  for (const kind of BACKUP_KINDS.filter((it) => it !== 'bookmarks')) {
    for await (const batch of collections[kind].scan()) {
      if (batch.length === 0) continue;
      kinds.push(kind);
      break;
    }
  }
  return kinds;
}

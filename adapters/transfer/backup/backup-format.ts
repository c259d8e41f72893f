// Format 1, in lines of JSON: a header, one ["kind", record] for each record, and a trailer with the counts and the
// SHA-256 of all before it. When a record changes its shape, raise the version and convert the older ones on reading.
import { z } from 'zod';
import { AUDIT_KINDS } from '../../../domain/audit/audit-entry.ts';
import type { BackupCounts, BackupKind, BackupRecords } from '../../../domain/transfer/backup.ts';

export const VERSION = 1;
const FORMAT = 'gatehouse-backup';
/** How every backup starts, of any version. */
export const SIGNATURE = `{"format":"${FORMAT}"`;
export const MAX_LINE_BYTES = 16 * 1024 * 1024;

export const headerLine = (createdAt: string): string =>
  `${JSON.stringify({ format: FORMAT, version: VERSION, createdAt })}\n`;

export const trailerLine = (counts: BackupCounts, sha256: string): string => `${JSON.stringify({ counts, sha256 })}\n`;

export const headerSchema = z.object({ version: z.int().positive(), createdAt: z.string() });

const text = z.string();
const time = z.number();
const scope = z.record(text, text);
const subject = z.object({ kind: z.enum(['user', 'group', 'service']), uid: text, name: text });
const snapshot = z.custom<BackupRecords['audit']['after']>((it) => typeof it === 'object' && !Array.isArray(it));

export const recordSchemas: { readonly [Kind in BackupKind]: z.ZodType<BackupRecords[Kind]> } = {
  users: z.object({
    uid: text,
    userId: text,
    name: text.nullable(),
    email: text.nullable(),
    enabled: z.boolean(),
    source: text,
    subjectId: text.nullable(),
    passwordHash: text.nullable(),
    authorities: z.array(text),
    groups: z.array(z.object({ uid: text, name: text })),
    outsideGroups: z.array(text),
    checkedAt: time.nullable(),
    sessionEpoch: z.int(),
    sparedSessionId: text.nullable(),
    createdAt: time,
    version: z.int(),
  }),
  groups: z.object({ uid: text, name: text, manager: subject.nullable(), createdAt: time }),
  services: z.object({ uid: text, name: text, description: text.nullable(), createdAt: time, createdBy: text }),
  resources: z.object({ dimension: text, value: text, owner: text, createdAt: time, pendingFor: text.nullable() }),
  grants: z.object({
    id: text,
    subject,
    role: text,
    scope,
    expiresAt: time.nullable(),
    createdAt: time,
    createdBy: text,
  }),
  tokens: z.object({
    id: text,
    secretHash: text,
    owner: subject,
    name: text,
    hint: text,
    narrowing: z.object({ permissions: z.array(text).nullable(), scope }).nullable(),
    needsRotation: z.boolean(),
    createdAt: time,
    expiresAt: time,
    lastUsedAt: time.nullable(),
  }),
  audit: z.object({
    id: text,
    at: time,
    kind: z.enum(AUDIT_KINDS),
    actor: text.nullable(),
    via: text.nullable(),
    address: text,
    targetType: z.enum(['user', 'group', 'service', 'resource', 'store']),
    target: text.nullable(),
    before: snapshot,
    after: snapshot,
    confirmed: z.boolean(),
  }),
};

// Lines of JSON: a header, one ["kind", record] for each record, and a trailer with the counts and the SHA-256 of
// all before it. When a record changes its shape, raise the version and convert the older ones on reading.

import { z } from 'zod';
import { AUDIT_KINDS, TARGET_TYPES } from '../../../domain/audit/audit-entry.ts';
import type { Declared } from '../../../domain/record-kind.ts';
import { REQUEST_STAGES } from '../../../domain/requests/access-request.ts';
import { type KindWith, kindsWith, RECORD_KINDS } from '../../../domain/storage/kinds.ts';
import type { BackupCounts, BackupKind, BackupRecords } from '../../../domain/transfer/backup.ts';
import { LANGUAGES } from '../../../domain/users/account.ts';

export const VERSION = 3;
const FORMAT = 'gatehouse-backup';
/** How every backup starts, of any version. */
export const SIGNATURE = `{"format":"${FORMAT}"`;
export const MAX_LINE_BYTES = 16 * 1024 * 1024;

export const headerLine = (createdAt: string): string =>
  `${JSON.stringify({ format: FORMAT, version: VERSION, createdAt })}\n`;

export const trailerLine = (counts: Partial<BackupCounts>, sha256: string): string =>
  `${JSON.stringify({ counts, sha256 })}\n`;

/** A backup lists the kinds that its release knew, in that release's order. One that is unknown here must be empty. */
export function isTrailerOf(line: string, counts: BackupCounts, sha256: string): boolean {
  const listed = new Map(Array.from(line.matchAll(/"(\w{1,64})":\d/g), ([, kind]) => [kind, 0]));
  for (const [kind, count] of Object.entries(counts)) if (count > 0) listed.set(kind, count);
  return line === trailerLine(Object.fromEntries(listed), sha256);
}

export const headerSchema = z.object({ version: z.int().positive(), createdAt: z.string() });

const text = z.string();
const time = z.number();
const scope = z.record(text, text);
const subject = z.object({ kind: z.enum(['user', 'group', 'service']), uid: text, name: text });
const snapshot = z.custom<BackupRecords['audit']['after']>((it) => typeof it === 'object' && !Array.isArray(it));

const secondFactor = z.enum(['authenticator', 'passkey', 'recoveryCode', 'provider']);
const factors = z.object({
  authenticator: z.object({ sealedSeed: text, lastStep: z.int(), createdAt: time }).nullable(),
  passkeys: z.array(
    z.object({
      id: text,
      publicKey: text,
      counter: z.int(),
      transports: z.array(text),
      worksAlone: z.literal(true).optional(),
      name: text,
      createdAt: time,
      lastUsedAt: time.nullable(),
    }),
  ),
  recoveryHashes: z.array(text),
  sinceEpoch: z.int(),
  enrolment: z.object({ sessionId: text, factor: secondFactor }).nullable(),
});
const link = z.object({
  secretHash: text,
  purpose: z.enum(['invitation', 'reset', 'forgotten']),
  madeBy: text.optional(),
  makerKey: text.optional(),
  mailId: text.optional(),
  expiresAt: time,
});

const FIELD_SCHEMAS = { text, number: z.number(), flag: z.boolean(), json: z.unknown().optional() };

const schemaOf = ({ fields }: Declared<never>) =>
  z.object(Object.fromEntries(Object.entries(fields).map(([name, type]) => [name, FIELD_SCHEMAS[type]])));

const handWritten: { readonly [Kind in Exclude<BackupKind, KindWith<'isBackedUp'>>]: z.ZodType<BackupRecords[Kind]> } =
  {
    users: z.object({
      uid: text,
      userId: text,
      name: text.nullable(),
      email: text.nullable(),
      enabled: z.boolean(),
      source: text,
      subjectId: text.nullable(),
      passwordHash: text.nullable(),
      firstPassword: z.object({ expiresAt: time.nullable() }).nullish(),
      factors: factors.nullish(),
      links: z.array(link).optional(),
      language: z.enum(LANGUAGES).optional(),
      lastSignInAt: time.optional(),
      authorities: z.array(text),
      groups: z.array(z.object({ uid: text, name: text, addedBy: text.optional(), addedAt: time.optional() })),
      outsideGroups: z.array(text),
      outsideGroupDates: z.array(time.nullable()).optional(),
      checkedAt: time.nullable(),
      emailVerified: z.boolean().optional(),
      emailSource: text.nullish(),
      provedEmail: text.nullish(),
      chosenEmail: text.optional(),
      emailLinks: z.array(z.object({ secretHash: text, expiresAt: time })).optional(),
      givenName: text.nullish(),
      familyName: text.nullish(),
      vouchedAt: time.nullish(),
      passwordSetAt: time.nullish(),
      claimDates: z.object({ profile: time, groups: time, withdrawnGroups: z.array(text) }).nullish(),
      sessionEpoch: z.int(),
      sparedSessionId: text.nullable(),
      createdAt: time,
      version: z.int(),
    }),
    groups: z.object({ uid: text, name: text, manager: subject.nullable(), createdAt: time }),
    services: z.object({ uid: text, name: text, description: text.nullable(), createdAt: time, createdBy: text }),
    resources: z.object({ dimension: text, value: text, owner: text, createdAt: time, pendingFor: text.nullable() }),
    portals: z.object({
      uid: text,
      name: text,
      title: text,
      url: z.url().or(z.literal('')),
      areas: z.array(
        z.object({
          name: text,
          paths: z.array(text),
          isPublic: z.boolean(),
          needsSecondFactor: z.boolean().optional(),
          maxSignInMinutes: z.int().optional(),
        }),
      ),
      needsSecondFactor: z.boolean().optional(),
      groupFilter: z.array(text).optional(),
      limitGroupList: z.boolean().optional(),
      policyId: text.optional(),
      closedPaths: z.array(z.object({ path: text, setUp: text })).optional(),
      findable: z.boolean().optional(),
      maxSignInMinutes: z.int().optional(),
      client: z.object({
        redirectUris: z.array(text),
        postLogoutRedirectUris: z.array(text),
        backchannelLogoutUri: text.nullable(),
        subjectIsUserId: z.boolean(),
        pkceOptional: z.boolean().optional(),
        claimsByScope: z.boolean().optional(),
        offlineDays: z.int().optional(),
        idTokenMinutes: z.int().optional(),
        accessTokenMinutes: z.int().optional(),
        secrets: z.array(
          z.object({ secretHash: text, createdAt: time, expiresAt: time.nullable(), onlyAsks: z.boolean().optional() }),
        ),
      }),
      createdAt: time,
      version: z.int(),
    }),
    grants: z.object({
      id: text,
      subject,
      role: text,
      scope,
      expiresAt: time.nullable(),
      createdAt: time,
      createdBy: text,
      renewedBy: text.nullish(),
      reason: text.nullish(),
      requestId: text.nullish(),
      basisId: text.nullish(),
    }),
    requests: z.object({
      id: text,
      requester: subject,
      role: text,
      scope,
      resourceCreatedAt: time.nullable(),
      lastDeletedAt: time.optional(),
      minutes: z.int(),
      reason: text,
      createdAt: time,
      expiresAt: time,
      stage: z.enum(REQUEST_STAGES),
      outcome: z.object({ at: time, by: text, note: text.nullable(), grantedUntil: time.nullable() }).nullable(),
    }),
    history: z.object({ id: text, until: time, tags: z.array(text), holderKey: text, data: text }),
    tokens: z.object({
      id: text,
      secretHash: text,
      owner: subject,
      name: text,
      hint: text,
      narrowing: z.object({ permissions: z.array(text).nullable(), scope }).nullable(),
      needsRotation: z.boolean(),
      secondFactor: secondFactor.optional(),
      sessionEpoch: z.int().optional(),
      signInAgeMs: z.int().optional(),
      madeBy: subject.nullable().optional(),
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
      setUp: z.object({ name: text, file: text.nullable(), commit: text.nullable() }).optional(),
      targetType: z.enum(TARGET_TYPES),
      target: text.nullable(),
      before: snapshot,
      after: snapshot,
      confirmed: z.boolean(),
    }),
  };

export const recordSchemas: Readonly<Record<string, z.ZodType>> = {
  ...handWritten,
  ...Object.fromEntries(kindsWith('isBackedUp').map((kind) => [kind, schemaOf(RECORD_KINDS[kind])])),
};

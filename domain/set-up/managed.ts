// What set-up files manage. Stores keep the kinds and the ids, so their form must not change.
import type { Resource } from '../access/resource.ts';
import type { Collection } from '../collection.ts';
import { batchesOf } from '../lists.ts';
import type { RecordKind } from '../record-kind.ts';
import { checkName } from '../text.ts';

/** A portal's owners are grants. */
export const MANAGED_KINDS = [
  'account',
  'group',
  'member',
  'service',
  'resource',
  'portal',
  'policy',
  'secret',
  'grant',
] as const;

export type ManagedKind = (typeof MANAGED_KINDS)[number];

/** Says that a set-up manages one thing. It is written before the thing is made, and may outlast it. */
export interface ManagedMark {
  readonly kind: ManagedKind;
  /** The thing's `uid`, or a grant's `id`. For a policy or a secret, its portal's `uid`. Or `memberId`, or `resourceId`. */
  readonly id: string;
  /** The `key` of its `AppliedSetUp`. */
  readonly setUp: string;
  /** What a plan calls the thing. */
  readonly name: string;
  /** The subject key of a grant's holder, by which the grant is found. Otherwise empty. */
  readonly holder: string;
  /** A digest of what was last applied. */
  readonly state: string;
  /** Which run wrote it. Above the set-up's `finishedRuns`, the thing may never have been made. */
  readonly run: number;
  readonly markedAt: number;
}

export const memberId = (groupUid: string, userUid: string): string => `${groupUid} ${userUid}`;

/** A resource has no uid, and its time tells it from a namesake. */
export const resourceId = ({ dimension, value, createdAt }: Resource): string => `${dimension}=${value} ${createdAt}`;

export const checkSetUpName = (text: string): string =>
  checkName(text, { label: 'name', field: 'name', maxLength: 64 });

export const markKey = ({ kind, id }: Pick<ManagedMark, 'kind' | 'id'>): string => `${kind} ${id}`;

/** Unique key: `markKey`. */
export interface ManagedMarkRepository extends Collection<ManagedMark> {
  /** Of any kind, in any order. */
  findByIds(ids: readonly string[]): Promise<ManagedMark[]>;
  listOf(setUp: string): Promise<ManagedMark[]>;
  /** Adds it, or replaces the one that has its key. */
  put(mark: ManagedMark): Promise<void>;
  remove(marks: readonly ManagedMark[]): Promise<void>;
}

export const MANAGED_MARKS: RecordKind<ManagedMark, ManagedMarkRepository> = {
  name: 'managedMarks',
  fields: {
    kind: 'text',
    id: 'text',
    setUp: 'text',
    name: 'text',
    holder: 'text',
    state: 'text',
    run: 'number',
    markedAt: 'number',
  },
  key: markKey,
  indexes: ['id', 'setUp'],
  expires: false,
  isBackedUp: true,
  port: ({ insert, scan, findBy, change, remove }) => ({
    insert,
    scan,
    async findByIds(ids) {
      const found: ManagedMark[][] = [];
      for (const batch of batchesOf([...new Set(ids)])) found.push(await findBy('id', batch));
      return found.flat();
    },
    listOf: (setUp) => findBy('setUp', [setUp]),
    put: async (mark) => void (await change(markKey(mark), () => mark)),
    remove: (marks) => remove(marks.map(markKey)),
  }),
};

/** A set-up that manages something. `file`, `commit` and `appliedAt` are those of the last run that wrote anything. */
export interface AppliedSetUp {
  /** Its folded name. */
  readonly key: string;
  readonly name: string;
  /** Where it is changed. */
  readonly file: string | null;
  readonly commit: string | null;
  readonly appliedAt: number;
  readonly finishedRuns: number;
  /** The subject keys of those who may use the name, beside super admins and whoever has the duty `configure`. */
  readonly keepers: readonly string[];
}

export interface AppliedSetUpRepository extends Collection<AppliedSetUp> {
  find(key: string): Promise<AppliedSetUp | null>;
  findByKeys(keys: readonly string[]): Promise<AppliedSetUp[]>;
  all(): Promise<AppliedSetUp[]>;
  put(setUp: AppliedSetUp): Promise<void>;
  remove(key: string): Promise<void>;
}

export const APPLIED_SET_UPS: RecordKind<AppliedSetUp, AppliedSetUpRepository> = {
  name: 'appliedSetUps',
  fields: {
    key: 'text',
    name: 'text',
    file: 'json',
    commit: 'json',
    appliedAt: 'number',
    finishedRuns: 'number',
    keepers: 'json',
  },
  key: ({ key }) => key,
  indexes: ['key'],
  expires: false,
  isBackedUp: true,
  port: ({ insert, scan, all, find, findBy, change, remove }) => ({
    insert,
    scan,
    all,
    find,
    findByKeys: (keys) => findBy('key', keys),
    put: async (setUp) => void (await change(setUp.key, () => setUp)),
    remove: (key) => remove([key]),
  }),
};

import type { Document, IndexDescription } from 'mongodb';
import { escaped, type Stored, unescaped } from './documents.ts';

export interface Schema {
  readonly name: string;
  readonly indexes: readonly IndexDescription[];
}

/** How one kind of record is kept. A document is the record's fields, `_id`, and the keys. */
export interface Layout<T> extends Schema {
  readonly id: (record: T) => string;
  /** Made from the record, for queries. They are never read back. */
  readonly keys?: Readonly<Record<string, (record: T) => unknown>>;
  /** Fields whose own keys are free text, and which are therefore kept as JSON. One that is left out is kept as ''. */
  readonly opaque?: readonly (keyof T & string)[];
  readonly normalise?: (record: T) => T;
}

export function toDocument<T extends object>({ id, keys = {}, opaque = [] }: Layout<T>, record: T): Stored {
  const document: Stored = { _id: id(record), ...record };
  for (const [name, keyOf] of Object.entries(keys)) document[name] = keyOf(record);
  for (const field of opaque) Object.assign(document, { [field]: JSON.stringify(record[field]) ?? '' });
  return escaped(document);
}

/** The projection that leaves a document's record. */
export function withoutKeys<T>({ keys = {} }: Layout<T>): Document {
  return Object.fromEntries(['_id', ...Object.keys(keys)].map((name) => [name, 0]));
}

/** For a document that was read `withoutKeys`, which it uses up. */
export function toRecord<T>({ opaque, normalise }: Layout<T>, document: Document): T {
  for (const field in document) {
    const isOpaque = opaque?.includes(field as keyof T & string);
    if (isOpaque && document[field] === '') delete document[field];
    else document[field] = isOpaque ? JSON.parse(document[field]) : unescaped(document[field]);
  }
  return normalise?.(document as T) ?? (document as T);
}

import type { Document, Filter } from 'mongodb';
import { fold } from '../../../domain/text.ts';
import { canMatch, escapeText, unescapeText } from '../text.ts';

export interface Stored extends Document {
  _id: string;
}

export type Query = Filter<Stored>;

function mapText<T>(value: T, convert: (text: string) => string): T {
  if (typeof value === 'string') return convert(value) as T;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => mapText(item, convert)) as T;
  const converted: Document = {};
  for (const [field, item] of Object.entries(value)) converted[field] = mapText(item, convert);
  return converted as T;
}

/** For a document, query or update of ours. Users' text is only ever a value in these, never the name of a field. */
export const escaped = <T>(value: T): T => mapText(value, escapeText);
export const unescaped = <T>(value: T): T => mapText(value, unescapeText);

/** Matches a folded text of which the keyword is a literal part. */
export function containing(keyword: string): Document {
  const part = fold(keyword);
  return canMatch(part) ? { $regex: part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') } : { $in: [] };
}

/** Leaves out the parts that are undefined. */
export function given(parts: Document): Document {
  return Object.fromEntries(Object.entries(parts).filter(([, value]) => value !== undefined));
}

// What a proxy asks about a visitor, and what it is told of one who may pass.
import type { RawQuestion } from '../../application/access/check-access.ts';
import type { User } from '../../application/users/user-directory.ts';
import { badInput } from '../../domain/errors.ts';

/** Every parameter but `permission` is a dimension, so a misspelt one is refused rather than ignored. */
export function questionOf(query: unknown): RawQuestion | null {
  const { permission, ...on } = query as Record<string, unknown>;
  if (typeof permission === 'string') return { permission, on };
  if (permission === undefined && Object.keys(on).length === 0) return null;
  throw badInput('Give one permission with the resource, or no parameter at all.', 'permission');
}

export const percentEncoded = (bytes: Buffer): string => bytes.toString('hex').toUpperCase().replace(/../g, '%$&');

/** Percent-encodes all but printable ASCII, and `%` itself, so that decoding always gives the text back. */
function headerText(text: string): string {
  return text.replace(/[^ -$&-~]+/g, (run) => percentEncoded(Buffer.from(run)));
}

/** All four are sent even when empty, so that the proxy always overwrites what a visitor sent. */
export function identityHeaders({ userId, name, email, groups }: User): Record<string, string> {
  return {
    'remote-user': headerText(userId),
    'remote-name': headerText(name),
    'remote-email': headerText(email ?? ''),
    'remote-groups': groups.map((group) => headerText(group).replaceAll(',', '%2C')).join(','),
  };
}

import type { User } from '../../../application/users/user-directory.ts';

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

import type { User } from '../../../application/accounts/user-directory.ts';

const percentEncoded = (bytes: Buffer): string => bytes.toString('hex').toUpperCase().replace(/../g, '%$&');

/** Some clients send an address unencoded, and Node reads each byte of a header as one character. */
export const asAscii = (url: string): string =>
  url.replace(/[\x80-\xff]+/g, (run) => percentEncoded(Buffer.from(run, 'latin1')));

/** Percent-encodes all but printable ASCII, and `%` itself, so that decoding always gives the text back. */
function headerText(text: string): string {
  return text.replace(/[^ -$&-~]+/g, (run) => percentEncoded(Buffer.from(run)));
}

/** All four are sent even when empty, so that the proxy always overwrites what a visitor sent. */
export function identityHeaders(user: User | null): Record<string, string> {
  const { userId = '', name = '', email, groups = [] } = user ?? {};
  return {
    'remote-user': headerText(userId),
    'remote-name': headerText(name),
    'remote-email': headerText(email ?? ''),
    'remote-groups': groups.map((group) => headerText(group).replaceAll(',', '%2C')).join(','),
  };
}

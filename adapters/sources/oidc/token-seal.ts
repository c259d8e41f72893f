import { hkdfSync } from 'node:crypto';
import { CompactEncrypt, compactDecrypt } from 'jose';
import type { OidcOptions } from './options.ts';

/** What a session keeps of its sign-in. */
export interface SessionData {
  readonly subject: string;
  readonly idToken: string;
  readonly refreshToken: string | undefined;
  readonly signedOutUrl: string;
}

/** Encrypts the provider's tokens with a key drawn from the client secret, which all instances have and no store does. */
export class TokenSeal {
  private readonly key: Uint8Array;

  constructor({ clientSecret, clientId, issuer }: OidcOptions) {
    this.key = new Uint8Array(hkdfSync('sha256', clientSecret, `${issuer.href} ${clientId}`, 'gatehouse session', 32));
  }

  close(data: SessionData): Promise<string> {
    const bytes = Uint8Array.from(Buffer.from(JSON.stringify(data)));
    return new CompactEncrypt(bytes).setProtectedHeader({ alg: 'dir', enc: 'A256GCM' }).encrypt(this.key);
  }

  /** Null for what was sealed under another issuer, client or secret. */
  async open(sealed: string): Promise<SessionData | null> {
    const opened = await compactDecrypt(sealed, this.key, { keyManagementAlgorithms: ['dir'] }).catch(() => null);
    return opened && (JSON.parse(Buffer.from(opened.plaintext).toString()) as SessionData);
  }
}

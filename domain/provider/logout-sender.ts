import type { TokenFamily } from './token-family.ts';

export interface ClientLogout extends Pick<TokenFamily, 'issuer' | 'subject' | 'sid'> {
  readonly clientId: string;
  readonly uri: string;
}

export interface LogoutSender {
  /** It returns at once, so that a portal which is slow or down holds up nobody's sign-out. */
  send(logout: ClientLogout): void;
}

// Mail as it is stored in the outbox: what it is about, and never its text or its link.
import type { Draft, Message } from '../outbox/message.ts';
import type { Account } from '../users/account.ts';
import type { Notice, Recipient } from './mailer.ts';

export const MAIL_CHANNEL = 'mail';

/** Someone is waiting for what is in `resets`, so that goes first. */
export type MailLane = 'resets' | 'invitations' | 'notices' | 'reviews';

const TRY_FOR_MS = 3 * 86_400_000;

export interface MailContent {
  /** Names its `MailWriter`. */
  readonly writer: string;
}

export function mailDraft<Content extends MailContent>(
  lane: MailLane,
  kind: Notice['kind'],
  email: string,
  content: Content,
): Draft<Content> {
  return { channel: MAIL_CHANNEL, lane, kind, to: email, content, tryForMs: TRY_FOR_MS };
}

export function recipientOf({ userId, name, language }: Account, email: string): Recipient {
  return { userId, name, email, ...(language && { language }) };
}

/** Turns one sort of stored mail into what is sent, by how things stand at that time. */
export interface MailWriter<Content extends MailContent = MailContent> {
  /** Null once the mail has lost its point, or may no longer be sent. It writes nothing. */
  recipientOf(message: Message<Content>): Promise<Recipient | null>;
  /** It makes any link. Null if the mail has lost its point meanwhile. */
  noticeOf(message: Message<Content>): Promise<Notice | null>;
  /** The mail server has taken it. */
  onSent?(message: Message<Content>): void;
}

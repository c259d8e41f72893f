import { unavailable } from '../../domain/errors.ts';
import type { MailContent, MailWriter } from '../../domain/notices/mail.ts';
import { noMailServer } from '../../domain/notices/mailer.ts';
import type { Channel } from '../../domain/outbox/channel.ts';
import type { Message } from '../../domain/outbox/message.ts';
import type { EmailProofMails } from '../emails/email-proof-mails.ts';
import type { LinkMails } from '../links/link-mails.ts';
import type { Needs } from '../needs.ts';
import type { RequestNotices } from '../requests/request-notices.ts';
import type { ReviewNotices } from '../reviews/review-notices.ts';

interface Deps extends Needs<'mailer' | 'accountNotices'> {
  emailProofMails: EmailProofMails;
  linkMails: LinkMails;
  requestNotices: RequestNotices;
  reviewNotices: ReviewNotices;
}

/** Sends the outbox's mail. */
export class MailChannel implements Channel<MailContent> {
  readonly claimMs = 10_000;
  /** So that a link finds room beside the notices at a server that takes three at once, as Microsoft 365 does. */
  readonly atOnce = 2;
  readonly urgentLane = 'resets';

  constructor(private readonly deps: Deps) {}

  async isOwed(message: Message<MailContent>): Promise<boolean> {
    return (await this.writerOf(message).recipientOf(message)) !== null;
  }

  async send(message: Message<MailContent>): Promise<void> {
    if (!this.deps.mailer) throw noMailServer();
    const writer = this.writerOf(message);
    const to = await writer.recipientOf(message);
    const notice = to && (await writer.noticeOf(message));
    if (!to || !notice) return;
    await this.deps.mailer.send(to, notice);
    writer.onSent?.(message);
  }

  private writerOf({ content }: Message<MailContent>): MailWriter {
    const { accountNotices, emailProofMails, linkMails, requestNotices, reviewNotices } = this.deps;
    const writers: Record<string, MailWriter> = {
      accountNotices,
      emailProofMails,
      linkMails,
      requestNotices,
      reviewNotices,
    };
    const writer = writers[content.writer];
    if (!writer) throw unavailable('This mail was stored by a later release.');
    return writer;
  }
}

import { type GatehouseError, refusal } from '../errors.ts';
import type { AccessRequest } from '../requests/access-request.ts';
import type { Review } from '../reviews/review.ts';
import type { Account } from '../users/account.ts';
import type { LinkPurpose } from '../users/password-link.ts';

export interface Recipient extends Pick<Account, 'name' | 'language'> {
  /** Null where the mail must not say whose account it is about. */
  readonly userId: string | null;
  readonly email: string;
}

export interface RequestNotice {
  readonly kind: 'accessRequested' | 'requestAnswered';
  readonly request: AccessRequest;
  /** The policy's dimensions that its scope leaves open, so that it asks for every value of each. */
  readonly openDimensions?: readonly string[];
  /** The link to the portal to which entry has been approved. */
  readonly entrance?: string;
}

export interface ReviewNotice {
  readonly kind: 'reviewStarted' | 'reviewReminder';
  readonly review: Pick<Review, 'id' | 'name' | 'scope' | 'dueAt' | 'removeUndecided'>;
  readonly isOverdue: boolean;
}

/** What a person is told. */
export type Notice =
  | { readonly kind: LinkPurpose; readonly url: string; readonly expiresAt: number }
  | { readonly kind: 'emailProof'; readonly url: string; readonly expiresAt: number }
  | RequestNotice
  | ReviewNotice
  | { readonly kind: 'passwordChanged' }
  /** The new `email` is left out where the reader must not learn it. */
  | { readonly kind: 'emailChanged'; readonly email?: string | null }
  | {
      readonly kind: 'factorsChanged';
      readonly hasAuthenticator: boolean;
      readonly passkeys: number;
      readonly recoveryCodes: number;
    };

export interface Mailer {
  /** Rejects with BAD_USER_INPUT if this mail is refused for good, and with UNAVAILABLE if another try may succeed. */
  send(to: Recipient, notice: Notice): Promise<void>;
}

export const noMailServer = (): GatehouseError => refusal('noMailServer');

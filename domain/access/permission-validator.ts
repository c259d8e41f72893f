import type { Grant } from './grant.ts';
import type { Principal } from './principal.ts';
import type { Question } from './question.ts';

export interface Decision {
  readonly allowed: boolean;
  /** One sentence for a person: which grant allows it, or what is missing. */
  readonly reason: string;
  readonly grant: Grant | null;
}

export interface PermissionValidator {
  /**
   * One decision for each question, in order. The questions have been checked against the policy.
   * A program's own is not asked about the permissions of a portal's policy. `request` is the same
   * object for the principals of one request, whose grants may be read together. Where these questions are all that
   * a request asks, they may stand for it.
   */
  decide(principal: Principal, questions: readonly Question[], request?: object): Promise<Decision[]>;
}

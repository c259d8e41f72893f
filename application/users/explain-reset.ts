import { hasCode } from '../../domain/errors.ts';
import { SignInRefusal } from '../../domain/sessions/sign-in-refusal.ts';
import { type AboutUser, canSetPassword } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { onDuty } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

export interface Obstacle {
  readonly message: string;
  readonly needsNewSignIn: boolean;
}

/** Why the caller may not set this user's password, make a link for them or reset their factors. Null if they may. */
export class ExplainReset implements UseCase<AboutUser, Obstacle | null> {
  readonly writes = 'never';
  readonly policy = onDuty('manageUsers');

  constructor(private readonly deps: Needs<'guard'>) {}

  async run(input: AboutUser, call: Call): Promise<Obstacle | null> {
    try {
      await canSetPassword(input, call, this.deps.guard);
      return null;
    } catch (error) {
      if (hasCode(error, 'FORBIDDEN'))
        return { message: error.message, needsNewSignIn: error instanceof SignInRefusal };
      throw error;
    }
  }
}

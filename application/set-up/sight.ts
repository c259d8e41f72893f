import { portalScope } from '../../domain/access/portal-roles.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { scopeKey } from '../../domain/access/scope-keys.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import { mayReviewScope } from '../access/policies.ts';
import type { Guard } from '../use-case/guard.ts';

/** What the caller could read in the console. A plan and an export tell of nothing else. */
export class Sight {
  private readonly answers = new Map<string, Promise<boolean>>();

  private constructor(
    private readonly caller: Caller,
    private readonly guard: Guard,
    /** A super admin, or someone with the duty `configure`. */
    readonly configures: boolean,
    readonly readsAll: boolean,
  ) {}

  static async of(caller: Caller, guard: Guard): Promise<Sight> {
    const configures = await guard.hasDuty(caller, 'configure');
    return new Sight(caller, guard, configures, configures || (await guard.hasDuty(caller, 'checkAccess')));
  }

  /** Who holds what there. */
  readonly mayRead = async (scope: Scope): Promise<boolean> => {
    if (this.readsAll) return true;
    const key = scopeKey(scope);
    const answer = this.answers.get(key) ?? mayReviewScope(this.caller, scope, this.guard);
    this.answers.set(key, answer);
    return answer;
  };

  async mayReadPortal(name: string): Promise<boolean> {
    return this.readsAll || this.guard.ownsPortal(this.caller, portalScope(name));
  }
}

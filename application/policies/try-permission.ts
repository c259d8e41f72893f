import type { Decision } from '../../domain/access/permission-validator.ts';
import { portalScope } from '../../domain/access/portal-roles.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { refusal } from '../../domain/errors.ts';
import type { Denial, Denials } from '../access/denials.ts';
import { canReviewScope } from '../access/policies.ts';
import type { AboutUserOrSelf } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';

interface Input extends AboutUserOrSelf {
  readonly portal: string;
  readonly permission: string;
  /** The portal's own dimensions, and perhaps the owner. */
  readonly on?: unknown;
}

export interface PermissionTrial {
  readonly decision: Decision;
  readonly denial: Denial | null;
}

const UNDECIDED: Decision = { allowed: false, reason: 'Not allowed.', grant: null };

/** What a portal would be told if it asked about this person. */
export class TryPermission implements UseCase<Input, PermissionTrial> {
  readonly writes = 'never';
  /** Those who can see who holds the roles there. */
  readonly policy: PermissionPolicy<Input> = async (input, call, guard) =>
    canReviewScope({ on: (await this.questionIn(input)).on }, call, guard);

  constructor(
    private readonly deps: Needs<'validator' | 'policyFinder' | 'principalResolver'> & { denials: Denials },
  ) {}

  async run(input: Input, call: Call): Promise<PermissionTrial> {
    const question = await this.questionIn(input);
    const principal = await this.deps.principalResolver.about(input.userId, call);
    const [decision = UNDECIDED] = await this.deps.validator.decide(principal, [question]);
    return { decision, denial: decision.allowed ? null : await this.deps.denials.explain(principal, question) };
  }

  private questionIn({ portal, permission, on = {} }: Input) {
    if (typeof on !== 'object' || Array.isArray(on)) throw refusal('dimensionsNotAnObject');
    return this.deps.policyFinder.question({ permission, on: { ...(on as Scope), ...portalScope(portal) } });
  }
}

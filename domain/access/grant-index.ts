import { addTo } from '../lists.ts';
import type { Grant } from './grant.ts';
import type { Question } from './question.ts';
import type { RoleRules } from './role-rules.ts';

/** Up to this many, a look at each is quicker than sorting them. */
const FEW = 16;

export type Preference = (grant: Grant, other: Grant) => boolean;

/** Of some grants, finds the best that answers a question, in a time that does not grow with their number. */
export class GrantIndex {
  /** Those that are looked at one by one. */
  private readonly own: readonly Grant[];
  /** The others, by the dimension and the value of their scope's next attribute. */
  private readonly branches: [dimension: string, byValue: Map<string, readonly Grant[] | GrantIndex>][] = [];

  constructor(
    private readonly policy: RoleRules,
    grants: readonly Grant[],
    private readonly isBetter: Preference,
    private readonly depth = 0,
  ) {
    this.own = grants.length <= FEW ? grants : this.branchOut(grants);
  }

  best(question: Question, bestSoFar: Grant | null = null, isOwner = false): Grant | null {
    const { on } = question;
    let best = bestSoFar;
    for (const grant of this.own) {
      const applies = this.policy.gives(grant, question, isOwner);
      if (applies && (best === null || this.isBetter(grant, best))) best = grant;
    }
    for (const [dimension, byValue] of this.branches) {
      const value = on[dimension];
      if (value !== undefined) best = this.branch(byValue, value)?.best(question, best, isOwner) ?? best;
    }
    return best;
  }

  /** Returns the grants that have no further attribute. They have one scope, so the best of each role will do. */
  private branchOut(grants: readonly Grant[]): Grant[] {
    const byRole = new Map<string, Grant>();
    const byDimension = new Map<string, Map<string, Grant[]>>();
    for (const grant of grants) {
      const dimension = Object.keys(grant.scope)[this.depth];
      if (dimension === undefined) {
        const rival = byRole.get(grant.role);
        if (!rival || this.isBetter(grant, rival)) byRole.set(grant.role, grant);
      } else {
        const byValue = byDimension.get(dimension) ?? new Map();
        byDimension.set(dimension, byValue);
        addTo(byValue, grant.scope[dimension], grant);
      }
    }
    this.branches.push(...byDimension);
    return [...byRole.values()];
  }

  /** A branch is sorted when a question first reaches it. */
  private branch(byValue: Map<string, readonly Grant[] | GrantIndex>, value: string): GrantIndex | undefined {
    const found = byValue.get(value);
    if (found === undefined || found instanceof GrantIndex) return found;
    const index = new GrantIndex(this.policy, found, this.isBetter, this.depth + 1);
    byValue.set(value, index);
    return index;
  }
}

import { addTo } from '../lists.ts';
import type { Grant } from './grant.ts';
import type { Principal } from './principal.ts';
import type { Question } from './question.ts';
import type { RoleRules } from './role-rules.ts';
import type { UseWitness } from './use-witness.ts';

/** Up to this many, a look at each is quicker than sorting them. */
const FEW = 16;

export type Preference = (grant: Grant, other: Grant) => boolean;

/** Of some grants, finds the best that answers a question, in a time that does not grow with their number. */
export class GrantIndex {
  /** Those that are looked at one by one. */
  private readonly own: readonly Grant[];
  /** The others, by the dimension and the value of their scope's next attribute. */
  private readonly branches: [dimension: string, byValue: Map<string, readonly Grant[] | GrantIndex>][] = [];
  /** By role, those that are left out of `own` since a better one has the same role and scope. */
  private outdone: Map<string, Grant[]> | undefined;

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

  /** Tells the witness of every grant that answers the question. It may leave out one that it has told of before. */
  tellOfAll(question: Question, isOwner: boolean, principal: Principal, witness: Pick<UseWitness, 'usedGrant'>): void {
    for (const grant of this.own) {
      if (!this.policy.gives(grant, question, isOwner)) continue;
      witness.usedGrant(principal, grant);
      const outdone = this.outdone?.get(grant.role);
      if (outdone) for (const other of outdone.splice(0)) witness.usedGrant(principal, other);
    }
    for (const [dimension, byValue] of this.branches) {
      const value = question.on[dimension];
      if (value !== undefined) this.branch(byValue, value)?.tellOfAll(question, isOwner, principal, witness);
    }
  }

  /** Returns the grants that have no further attribute. They have one scope, so the best of each role will do. */
  private branchOut(grants: readonly Grant[]): Grant[] {
    const byRole = new Map<string, Grant>();
    const byDimension = new Map<string, Map<string, Grant[]>>();
    for (const grant of grants) {
      const dimension = Object.keys(grant.scope)[this.depth];
      if (dimension === undefined) {
        const rival = byRole.get(grant.role);
        const isBest = !rival || this.isBetter(grant, rival);
        if (isBest) byRole.set(grant.role, grant);
        if (rival) {
          this.outdone ??= new Map();
          addTo(this.outdone, grant.role, isBest ? rival : grant);
        }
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

import type { Grant, RoleInScope } from '../../../domain/access/grant.ts';
import { actsAsSuperAdmin } from '../../../domain/access/principal.ts';
import { scopeKey } from '../../../domain/access/scope-keys.ts';
import { refusal } from '../../../domain/errors.ts';
import type { Explanation } from '../../../domain/reasons/explanation.ts';
import { MAX_REMARKS } from '../../../domain/set-up/plan.ts';
import type { Draft } from '../draft.ts';

const keyOf = ({ role, scope }: RoleInScope): string => `${role} ${scopeKey(scope)}`;

/** Asks what `grantRole`, `grantEntry` and `revokeGrant` ask of their caller, for thousands of grants together. */
export class GrantRights {
  private expected: readonly RoleInScope[] = [];
  /** By `keyOf`, whether the caller may hand it out. */
  private readonly reach = new Map<string, boolean>();
  private readonly obstacles: Explanation[] = [];
  private borrows: boolean | undefined;

  constructor(private readonly draft: Draft) {}

  /** These are judged together with the next that is asked about. A run that changes no grant judges none. */
  expect(grants: readonly RoleInScope[]): void {
    this.expected = this.expected.concat(grants);
  }

  async obstacleTo(grant: Grant): Promise<Explanation | null> {
    const { deps, caller } = this.draft;
    if (actsAsSuperAdmin(caller)) return null;
    if (!this.reach.has(keyOf(grant))) await this.judge([grant, ...this.expected]);
    if (this.reach.get(keyOf(grant))) return this.obstacleOfLending(grant);
    // No more are shown.
    const shown = this.obstacles[MAX_REMARKS];
    const obstacle = shown ?? (await deps.guard.obstacleToGranting(caller, [grant]));
    if (obstacle && !shown) this.obstacles.push(obstacle);
    return obstacle;
  }

  private async judge(grants: readonly RoleInScope[]): Promise<void> {
    const { deps, caller, stored } = this.draft;
    this.expected = [];
    const distinct = new Map(await deps.scheduler.map(grants, (it) => [keyOf(it), it] as const));
    const beyond = new Set(
      await stored.inBatches([...distinct.values()], (it) => deps.recordingGuard.beyondReach(caller, it)),
    );
    for (const [key, it] of distinct) this.reach.set(key, !beyond.has(it));
  }

  /** What the console would tie to a borrowed role, a set-up does not give. */
  private async obstacleOfLending(grant: Grant): Promise<Explanation | null> {
    const { deps, caller } = this.draft;
    this.borrows ??= (await deps.guard.grantsOf(caller.subjectKeys)).some(({ requestId }) => requestId);
    if (!this.borrows) return null;
    return this.draft.obstacleIn(async () => {
      if ((await deps.selfGrants.bound(grant, caller)) !== grant) throw refusal('setUpRightIsLent');
    })();
  }
}

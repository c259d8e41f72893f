import { AREA, ENTER, PORTAL } from '../../domain/access/portal-roles.ts';
import type { Question } from '../../domain/access/question.ts';
import { lacksSecondFactor, type UnmetRequirement } from '../../domain/factors/second-factor.ts';
import { needsSecondFactor, stepUpAt } from '../../domain/portals/portal.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import { fold } from '../../domain/text.ts';
import type { PortalFinder } from './portal-finder.ts';

/** A question that names entry to a portal must get the answer that the portal's own route would give. */
export class StepUps {
  constructor(private readonly deps: { portalFinder: PortalFinder }) {}

  /** Null unless the question is about entry that takes a second factor, and the caller has shown none. */
  async neededFor({ permission, on }: Question, caller: Caller): Promise<UnmetRequirement | null> {
    const portal =
      permission === ENTER && lacksSecondFactor(caller) && (await this.deps.portalFinder.find(on[PORTAL] ?? ''));
    if (!portal) return null;
    const asked = portal.areas.filter(({ name }) => (on[AREA] ?? fold(name)) === fold(name));
    return asked.some((area) => needsSecondFactor(portal, area)) ? stepUpAt(portal) : null;
  }
}

import type { Decision } from '../../domain/access/permission-validator.ts';
import { ENTER, portalScope } from '../../domain/access/portal-roles.ts';
import { explanationOf, refusal } from '../../domain/errors.ts';
import { addressOf, webUrl } from '../../domain/portals/address.ts';
import { AddressRefusal, type Place } from '../../domain/portals/place.ts';
import { type Area, needsSecondFactor, type Portal } from '../../domain/portals/portal.ts';
import { maxSignInMinutesIn } from '../../domain/portals/sign-in-age.ts';
import { because, type Explanation } from '../../domain/reasons/explanation.ts';
import { fold } from '../../domain/text.ts';
import { SERVICE_PREFIX } from '../../domain/users/user-fields.ts';
import type { Denial, Denials } from '../access/denials.ts';
import type { AboutUserOrSelf } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import { requireMayReview } from './policies.ts';

interface Input extends AboutUserOrSelf {
  readonly url: string;
}

export interface AreaTrial {
  readonly area: Area;
  readonly decision: Decision;
  readonly denial: Denial | null;
  readonly needsSecondFactor: boolean;
  readonly maxSignInMinutes: number | undefined;
}

export interface Trial {
  readonly allowed: boolean;
  readonly reason: string;
  /** Only when it is refused whoever asks. */
  readonly explanation?: Explanation;
  /** Null when the address itself is refused. */
  readonly portal: Portal | null;
  readonly areas: readonly AreaTrial[];
}

const PUBLIC: Decision = { allowed: true, reason: 'The area is public.', grant: null };
const UNDECIDED: Decision = { allowed: false, reason: 'Not allowed.', grant: null };

function refusedAddress(explanation: Explanation, portal: Portal | null): Trial {
  return { allowed: false, reason: explanation.message, explanation, portal, areas: [] };
}

/** What a proxy would be told if this person opened this address in a browser. */
export class TryAddress implements UseCase<Input, Trial> {
  readonly writes = 'never';
  readonly policy: PermissionPolicy<Input> = async ({ url, userId }, call, guard) => {
    const caller = callerOf(call);
    // They see what a person holds anyway, but not what a service does.
    const isService = fold(userId?.trim() ?? '').startsWith(SERVICE_PREFIX);
    if (!isService && (await guard.hasDuty(caller, 'manageUsers'))) return;
    const place = await this.placeOf(url);
    if (!(place instanceof AddressRefusal)) await requireMayReview(caller, place.portal.name, guard);
  };

  constructor(
    private readonly deps: Needs<'validator' | 'portalFinder' | 'principalResolver'> & { denials: Denials },
  ) {}

  async run({ url, userId }: Input, call: Call): Promise<Trial> {
    const place = await this.placeOf(url);
    if (place instanceof AddressRefusal) return refusedAddress(explanationOf(place), null);
    const { portal } = place;
    if (place.ownStep !== null) return refusedAddress(because('ownPath'), portal);
    const principal = await this.deps.principalResolver.about(userId, call);
    const questionFor = ({ name }: Area) => ({ permission: ENTER, on: portalScope(portal.name, name) });
    const decisions = await this.deps.validator.decide(principal, place.areas.map(questionFor));
    const areas = await Promise.all(
      place.areas.map(async (area, i) => {
        const decision = area.isPublic ? PUBLIC : (decisions[i] ?? UNDECIDED);
        const denial = decision.allowed ? null : await this.deps.denials.explain(principal, questionFor(area));
        return {
          area,
          decision,
          denial,
          needsSecondFactor: needsSecondFactor(portal, area),
          maxSignInMinutes: maxSignInMinutesIn(portal, [area]),
        };
      }),
    );
    const { allowed, reason } = (areas.find(({ decision }) => !decision.allowed) ?? areas[0])?.decision ?? UNDECIDED;
    return { allowed, reason, portal, areas };
  }

  private async placeOf(text: string): Promise<Place | AddressRefusal> {
    const url = webUrl(text.trim());
    if (!url) throw refusal('addressNotWhole');
    return this.deps.portalFinder.placeAt(addressOf(url)).catch((error: unknown) => {
      return error instanceof AddressRefusal ? error : Promise.reject(error);
    });
  }
}

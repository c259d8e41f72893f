import type { Grant } from '../../domain/access/grant.ts';
import type { PortalDimension } from '../../domain/access/policy-definition.ts';
import { PORTAL, portalScope } from '../../domain/access/portal-roles.ts';
import type { Principal } from '../../domain/access/principal.ts';
import type { Question } from '../../domain/access/question.ts';
import { checkPage, type Page, type PageRequest, slicePage } from '../../domain/paging.ts';
import { unlessInvalid } from '../../domain/recovery.ts';
import { compareText } from '../../domain/text.ts';
import { MAX_OVERLAPPING } from '../access/moments/moment.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { AskedPolicies } from './asked-policies.ts';
import { type AskedSubjects, isFound } from './asked-subjects.ts';
import type { Evaluation } from './evaluate-access.ts';
import { portalOrCanCheckAccess } from './policies.ts';

type Input = Evaluation & PageRequest;

export interface AllowedResources extends Page<string> {
  /** It is allowed whatever the id, so also on resources that Gatehouse has never heard of. */
  readonly isUnlimited: boolean;
}

const valuesIn = (grants: readonly Grant[], dimension: string, { on }: Question): string[] =>
  grants.flatMap(({ scope }) => (scope[PORTAL] === on[PORTAL] ? (scope[dimension] ?? []) : []));

interface Deps extends Needs<'recordingValidator' | 'grants' | 'resources' | 'clock' | 'scheduler'> {
  askedPolicies: AskedPolicies;
  askedSubjects: AskedSubjects;
}

/** The values of one dimension on which someone has a permission. The grants only suggest them, and each is decided. */
export class SearchAllowedResources implements UseCase<Input, AllowedResources> {
  readonly writes = 'never';
  readonly policy = portalOrCanCheckAccess;

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<AllowedResources> {
    const page = checkPage(input);
    // A portal may show what is found and ask no more, so this is a use.
    const { askedPolicies, askedSubjects, recordingValidator: validator, scheduler } = this.deps;
    const policy = await askedPolicies.of(call);
    const principal = await askedSubjects.find(input.subject, call);
    const about = (id?: string): Question | null =>
      unlessInvalid(
        () => policy.question(input.action, { ...input.resource, id }),
        () => null,
      );
    const [question, dimension] = [about(), policy.dimension(input.resource.type)];
    if (!question || !isFound(principal)) return { items: [], hasMore: false, isUnlimited: false };
    const isUnlimited = (await validator.decide(principal, [question]))[0]?.allowed ?? false;
    if (!dimension) return { items: [], hasMore: false, isUnlimited };

    const needed = page.offset + page.limit + 1;
    const found =
      dimension.values ??
      (await (isUnlimited ? this.known(dimension, question, needed) : this.held(dimension, question, principal)));
    const values = [...new Set(found)].sort(compareText).slice(0, isUnlimited ? needed : undefined);
    const questions = (await scheduler.map(values, (value) => about(value))).filter((it) => it !== null);
    const decisions = await validator.decide(principal, questions);
    const allowed = questions.flatMap(({ on }, i) => (decisions[i]?.allowed ? (on[dimension.name] ?? []) : []));
    return { ...slicePage([...new Set(allowed)], page), isUnlimited };
  }

  private async held({ name }: PortalDimension, question: Question, { subjectKeys }: Principal): Promise<string[]> {
    return valuesIn(await this.deps.grants.findHeldBy(subjectKeys, this.deps.clock.now()), name, question);
  }

  /** At least the first of those that are registered or that any grant names: in a portal, any of its own grants. */
  private async known({ name }: PortalDimension, question: Question, limit: number): Promise<string[]> {
    const { grants, resources, clock } = this.deps;
    const portal = question.on[PORTAL];
    if (portal !== undefined) {
      const all = { offset: 0, limit: MAX_OVERLAPPING };
      return valuesIn((await grants.list({ within: portalScope(portal) }, all, clock.now())).items, name, question);
    }
    const most = Math.min(limit, MAX_OVERLAPPING);
    const registered = await resources.search(name, '', { offset: 0, limit: most });
    return [...registered.items.map(({ value }) => value), ...((await grants.listValues?.(name, most)) ?? [])];
  }
}

import { isPortalScope } from '../../domain/access/portal-roles.ts';
import type { Principal } from '../../domain/access/principal.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { groupBy } from '../../domain/lists.ts';
import { checkPage, mapPage, type Page, type PageRequest, slicePage } from '../../domain/paging.ts';
import { checkKeyword, compareText, fold } from '../../domain/text.ts';
import type { AboutUserOrSelf } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { Entitlement } from './entitlements.ts';
import { selfOrCanReviewUser } from './policies.ts';

interface Input extends AboutUserOrSelf, PageRequest {
  readonly keyword: string;
}

export interface ResourceView {
  readonly name: string;
  readonly scope: Scope;
  /** It has grants and is not registered. Told only to those who reach every resource. */
  readonly isUnregistered?: true;
}

/** In place of a name, for the grants that name no resource. No resource has this one. */
const EVERY_RESOURCE = '';
/** Of the names in grants, a keyword is looked for in this many. */
const MAX_SEARCHED = 10_000;

type Deps = Needs<'accessPolicy' | 'resources' | 'grants' | 'entitlements' | 'principalResolver' | 'guard'>;

/** The resources in which someone may do anything at all. A grant that names none, or the duty `configure`, lists all that are registered or have grants. */
export class ListResources implements UseCase<Input, Page<ResourceView>> {
  readonly writes = 'never';
  readonly policy = selfOrCanReviewUser;

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<Page<ResourceView>> {
    const page = checkPage(input);
    const keyword = checkKeyword(input.keyword);
    const root = this.deps.accessPolicy.rootDimension;
    const needed = page.offset + page.limit + 1;
    const principal = await this.deps.principalResolver.about(input.userId, call);

    const candidates = await this.deps.entitlements.candidates(principal);
    const onResources = candidates.filter(
      ({ scope, grant }) => !isPortalScope(scope) && !(grant && this.deps.accessPolicy.findRole(grant.role)?.global),
    );
    const byName = groupBy(onResources, ({ scope }) => scope[root] ?? EVERY_RESOURCE);
    const part = fold(keyword);
    const named = [...byName.keys()].filter((name) => name !== EVERY_RESOURCE && fold(name).includes(part));
    const inOrder = [EVERY_RESOURCE, ...named.sort(compareText)];

    const reached = new Set<string>();
    for (let start = 0, size = needed + 1; start < inOrder.length && reached.size <= needed; start += size, size *= 4) {
      const lists = inOrder.slice(start, start + size).map((name) => byName.get(name) ?? []);
      for (const name of await this.reachedAmong(principal, lists)) reached.add(name);
    }

    const reachesAll = reached.delete(EVERY_RESOURCE) || (await this.deps.guard.hasDuty(principal, 'configure'));
    const registered = reachesAll ? await this.addEvery(reached, keyword, needed) : null;
    return mapPage(slicePage([...reached].sort(compareText), page), (name) => ({
      name,
      scope: { [root]: name },
      ...(registered?.has(name) === false && { isUnregistered: true }),
    }));
  }

  /** Adds the first of those that are registered and of those that have grants. Returns the former. */
  private async addEvery(names: Set<string>, keyword: string, limit: number): Promise<ReadonlySet<string>> {
    const root = this.deps.accessPolicy.rootDimension;
    const registered = (await this.deps.resources.search(root, keyword, { offset: 0, limit })).items.map(
      ({ value }) => value,
    );
    const granted = (await this.deps.grants.listValues?.(root, keyword ? MAX_SEARCHED : limit)) ?? [];
    for (const name of [...registered, ...granted.filter((it) => fold(it).includes(fold(keyword)))]) names.add(name);
    return new Set(registered);
  }

  /** Each list is one resource's. Its first candidate nearly always settles it, so the others are seldom decided. */
  private async reachedAmong(principal: Principal, lists: readonly Entitlement[][]): Promise<string[]> {
    const nameOf = ({ scope }: Entitlement): string => scope[this.deps.accessPolicy.rootDimension] ?? EVERY_RESOURCE;
    const firsts = await this.deps.entitlements.allowed(
      principal,
      lists.flatMap((list) => list.slice(0, 1)),
    );
    const settled = new Set(firsts.map(nameOf));
    const others = lists.flatMap((list) => (list[0] && settled.has(nameOf(list[0])) ? [] : list.slice(1)));
    return [...settled, ...(await this.deps.entitlements.allowed(principal, others)).map(nameOf)];
  }
}

import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { ResourceRepository } from '../../domain/access/resource.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { checkPage, mapPage, type Page, type PageRequest, slicePage } from '../../domain/paging.ts';
import { checkKeyword, compareText, fold } from '../../domain/text.ts';
import type { Call } from '../call.ts';
import type { UseCase } from '../use-case.ts';
import type { AboutUserOrSelf } from '../users/policies.ts';
import type { Entitlements } from './entitlements.ts';
import { selfOrCanReviewUser } from './policies.ts';
import type { PrincipalResolver } from './principal-resolver.ts';

interface Input extends AboutUserOrSelf, PageRequest {
  readonly keyword: string;
}

export interface ResourceView {
  readonly name: string;
  readonly scope: Scope;
}

/** The resources in which someone may do anything at all. A grant that names none lists every registered one. */
export class ListResources implements UseCase<Input, Page<ResourceView>> {
  readonly policy = selfOrCanReviewUser;

  constructor(
    private readonly accessPolicy: AccessPolicy,
    private readonly resources: ResourceRepository,
    private readonly entitlements: Entitlements,
    private readonly principals: PrincipalResolver,
  ) {}

  async run(input: Input, call: Call): Promise<Page<ResourceView>> {
    const page = checkPage(input);
    const keyword = checkKeyword(input.keyword);
    const root = this.accessPolicy.rootDimension;
    const held = await this.entitlements.of(await this.principals.about(input.userId, call));
    const onResources = held.filter(({ grant }) => !grant || !this.accessPolicy.findRole(grant.role)?.global);
    const names = [...new Set(onResources.flatMap(({ scope }) => scope[root] ?? []))].filter((name) =>
      fold(name).includes(fold(keyword)),
    );
    const reachesAll = onResources.some(({ scope }) => scope[root] === undefined);
    const upToPage = { offset: 0, limit: page.offset + page.limit + 1 };
    const registered = reachesAll ? (await this.resources.search(root, keyword, upToPage)).items : [];
    const all = [...new Set([...names, ...registered.map((resource) => resource.value)])].sort(compareText);
    return mapPage(slicePage(all, page), (name) => ({ name, scope: { [root]: name } }));
  }
}

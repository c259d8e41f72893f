import { ADMIT, OWNER_ROLE } from '../../domain/access/portal-roles.ts';
import { checkPage, type Page, type PageRequest, slicePage } from '../../domain/paging.ts';
import type { Portal } from '../../domain/portals/portal.ts';
import { checkKeyword, fold } from '../../domain/text.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { signedIn } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { HeldPortals } from './held-portals.ts';

interface Input extends PageRequest {
  readonly keyword: string;
}

/** All of them for whoever may check access or configure, and for anyone else those that they own. */
export class SearchPortals implements UseCase<Input, Page<Portal>> {
  readonly writes = 'never';
  readonly policy = signedIn;

  constructor(private readonly deps: Needs<'portalFinder' | 'guard'> & { heldPortals: HeldPortals }) {}

  async run(input: Input, call: Call): Promise<Page<Portal>> {
    const [page, part, caller] = [checkPage(input), fold(checkKeyword(input.keyword)), callerOf(call)];
    const all = await this.deps.portalFinder.all();
    const found = all.filter(({ name, title, url }) => [name, title, url].some((text) => fold(text).includes(part)));
    if (await this.deps.guard.hasDuty(caller, 'checkAccess', 'configure')) return slicePage(found, page);
    const owned = await this.deps.heldPortals.among(found, caller, { role: OWNER_ROLE, permission: ADMIT });
    return slicePage([...owned.keys()], page);
  }
}

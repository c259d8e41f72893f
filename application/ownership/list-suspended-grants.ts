import type { Grant } from '../../domain/access/grant.ts';
import { subjectKeysOf } from '../../domain/access/principal.ts';
import { checkPage, type Page, type PageRequest } from '../../domain/paging.ts';
import { type AboutUser, canManageUser } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import type { UseCase } from '../use-case/use-case.ts';

/** What someone who is shut out would get back, directly and through groups. */
export class ListSuspendedGrants implements UseCase<AboutUser & PageRequest, Page<Grant>> {
  readonly writes = 'never';
  readonly policy = canManageUser;

  constructor(private readonly deps: Needs<'accountManager' | 'accountStatusCheck' | 'grants' | 'clock'>) {}

  async run({ userId, ...request }: AboutUser & PageRequest): Promise<Page<Grant>> {
    const [page, account] = [checkPage(request), await this.deps.accountManager.find(userId)];
    if (!account || this.deps.accountStatusCheck.isStillHere(account)) return { items: [], hasMore: false };
    return this.deps.grants.list({ subjectKeys: subjectKeysOf(account) }, page, this.deps.clock.now());
  }
}

import type { RoleInScope } from '../../domain/access/grant.ts';
import { checkPage, type Page, type PageRequest, slicePage } from '../../domain/paging.ts';
import { compareText } from '../../domain/text.ts';
import type { Contact, Contacts } from '../access/contacts.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { isSelf } from '../use-case/policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import { type AboutGroup, grantsInTheWay, requireInCharge } from './policies.ts';

interface Input extends AboutGroup, PageRequest {
  /** Left out, the caller. */
  readonly userId?: string | undefined;
}

export interface GroupObstacle extends RoleInScope {
  /** They can revoke it, or let someone else hand it out. */
  readonly contacts: readonly Contact[];
}

/** Each takes queries of its own to find its contacts. */
const MAX_OBSTACLES_AT_ONCE = 10;

/** The group's roles that someone may not hand out, and that therefore keep them from changing it. */
export class ListGroupObstacles implements UseCase<Input, Page<GroupObstacle>> {
  readonly writes = 'never';
  readonly policy: PermissionPolicy<Input> = async ({ group, userId }, call, guard) => {
    const caller = callerOf(call);
    if (!isSelf(userId, call)) return guard.requireDuty(caller, 'manageUsers', 'configure');
    await requireInCharge(caller, await this.deps.subjectResolver.requireGroup(group), guard);
  };

  constructor(
    private readonly deps: Needs<'subjectResolver' | 'principalResolver' | 'guard'> & { contacts: Contacts },
  ) {}

  async run(input: Input, call: Call): Promise<Page<GroupObstacle>> {
    const { offset, limit } = checkPage(input);
    const group = await this.deps.subjectResolver.requireGroup(input.group);
    const principal = await this.deps.principalResolver.about(input.userId, call);
    if (!principal.isActive) return { items: [], hasMore: false };
    const grants = (await grantsInTheWay(principal, group, this.deps.guard)).sort((a, b) => compareText(a.id, b.id));
    const { items, hasMore } = slicePage(grants, { offset, limit: Math.min(limit, MAX_OBSTACLES_AT_ONCE) });
    const obstacles = items.map(async ({ role, scope }) => ({
      role: (await this.deps.guard.policyFinder.named({ role })).role,
      scope,
      contacts: await this.deps.contacts.whoHandOut([role], scope),
    }));
    return { items: await Promise.all(obstacles), hasMore };
  }
}

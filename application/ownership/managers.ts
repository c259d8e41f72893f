import { leadingToDuty } from '../../domain/access/duties.ts';
import type { Grant } from '../../domain/access/grant.ts';
import { GrantIndex } from '../../domain/access/grant-index.ts';
import { EVERYWHERE } from '../../domain/access/scope.ts';
import type { Group } from '../../domain/groups/group.ts';
import { groupSubject, subjectKey } from '../../domain/subject.ts';
import type { Account } from '../../domain/users/account.ts';
import type { Needs } from '../needs.ts';
import type { Loss, Ownerless } from './ownerless.ts';
import { keysAfter, standsAfter } from './owners.ts';

type Deps = Needs<'policyFinder' | 'grants' | 'users' | 'superAdmins' | 'clock' | 'scheduler' | 'accountStatusCheck'>;

/** Tells whether a group's manager can do the job. A group that names none is left to those who manage users. */
export class Managers {
  constructor(private readonly deps: Deps) {}

  /** Null if all is well. It takes the group as it is stored, where a deleted manager is still named. */
  async troubleWith(group: Group, loss: Loss = {}): Promise<Ownerless | null> {
    const { name, manager } = group;
    if (!manager) return null;
    const account = await this.deps.users.findByUid(manager.uid);
    const found = { kind: 'group', name, scope: null, manager: manager.name, startsAt: null } as const;
    if (!account || !this.deps.accountStatusCheck.isStillHere(account) || loss.userUids?.has(account.uid))
      return { ...found, cause: 'managerGone' };
    return (await this.couldChange(account, group, loss)) ? null : { ...found, cause: 'managerLockedOut' };
  }

  /** As `canChangeGroup` would judge its manager, after they have lost some grants or gained others. */
  async couldChange(account: Account, group: Group, loss: Loss, gained: readonly Grant[] = []): Promise<boolean> {
    const { policyFinder, grants, superAdmins, clock, scheduler } = this.deps;
    if (loss.demotedUids?.has(account.uid) ? superAdmins.lists(account.userId) : superAdmins.includes(account))
      return true;
    const ofGroup = (await grants.findHeldBy([subjectKey(groupSubject(group))], clock.now())).filter(
      ({ id }) => !loss.grantIds?.has(id),
    );
    if (ofGroup.length === 0) return true;
    const held = await grants.findHeldBy(keysAfter(account, loss), clock.now());
    const own = [...held.filter((grant) => standsAfter(grant, loss)), ...gained];
    const policy = await policyFinder.forGrants([...ofGroup, ...own]);
    const index = new GrantIndex(policy, own, () => false);
    const mayHandOut = ({ role, scope: on }: Grant): boolean =>
      policy.permissionsToGrant(role).some((permission) => index.best({ permission, on }, null) !== null);
    const beyond = (await scheduler.map(ofGroup, (grant) => (mayHandOut(grant) ? [] : [grant]))).flat();
    const configuring = policy.permissionFor('configure');
    const configures = configuring && index.best({ permission: configuring, on: EVERYWHERE }, null) !== null;
    return (configures ? leadingToDuty(policy.definition, beyond) : beyond).length === 0;
  }
}

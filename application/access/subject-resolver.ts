import { refusal } from '../../domain/errors.ts';
import { EVERYONE, type Group, isImplicitGroup, MAX_OUTSIDE_GROUP_NAME_LENGTH } from '../../domain/groups/group.ts';
import { groupSubject, implicitGroupSubject, type Subject, serviceSubject, userSubject } from '../../domain/subject.ts';
import { checkName, fold } from '../../domain/text.ts';
import type { Service } from '../../domain/tokens/service.ts';
import { mayEnter } from '../../domain/users/account.ts';
import type { AccountManager } from '../accounts/account-manager.ts';
import type { UserDirectory } from '../accounts/user-directory.ts';
import type { Call } from '../use-case/call.ts';
import type { CoreNeeds } from '../use-case/environment.ts';

/** Exactly one of the three. */
export interface SubjectName {
  readonly user?: string | undefined;
  readonly group?: string | undefined;
  readonly service?: string | undefined;
}

export function implicitGroup(text: string): Subject {
  const name = checkName(text, { label: 'group', field: 'group', maxLength: MAX_OUTSIDE_GROUP_NAME_LENGTH + 33 });
  if (fold(name) === EVERYONE) return implicitGroupSubject(EVERYONE);
  if (!/^[a-z][a-z0-9-]*:\S/.test(fold(name))) throw refusal('malformedOutsideGroup');
  return implicitGroupSubject(name);
}

function onlyOne({ user, group, service }: SubjectName): void {
  if ([user, group, service].filter((name) => name !== undefined).length !== 1) {
    throw refusal('oneSubjectOnly');
  }
}

interface Deps extends CoreNeeds<'groups' | 'services'> {
  accountManager: AccountManager;
  userDirectory: UserDirectory;
}

/** From the names that callers use to the subjects that hold grants. */
export class SubjectResolver {
  constructor(private readonly deps: Deps) {}

  /** For giving: it rejects with NOT_FOUND. */
  async require(name: SubjectName, call: Call): Promise<Subject> {
    onlyOne(name);
    if (name.user !== undefined) return userSubject(await this.deps.userDirectory.accountFor(name.user, call));
    if (name.service !== undefined) return serviceSubject(await this.requireService(name.service));
    const group = name.group?.trim() ?? '';
    return isImplicitGroup(group) ? implicitGroup(group) : groupSubject(await this.requireGroup(group));
  }

  /** For someone who is about to be put in charge of something. `field` is the input that names them. */
  async refuseDisabled(subject: Subject | null, field: string): Promise<void> {
    const account = subject?.kind === 'user' && (await this.deps.accountManager.find(subject.name));
    if (account && !mayEnter(account)) throw refusal('disabledInCharge', { userId: account.userId }, { field });
  }

  /** For listing: it asks no directory, so it also finds people who have left. */
  async find(name: SubjectName): Promise<Subject | null> {
    onlyOne(name);
    if (name.user !== undefined) {
      const account = await this.deps.accountManager.find(name.user);
      return account && userSubject(account);
    }
    if (name.service !== undefined) {
      const service = await this.deps.services.findByName(name.service.trim());
      return service && serviceSubject(service);
    }
    const groupName = name.group?.trim() ?? '';
    if (isImplicitGroup(groupName)) return implicitGroup(groupName);
    const group = await this.deps.groups.findByName(groupName);
    return group && groupSubject(group);
  }

  async requireGroup(name: string): Promise<Group> {
    if (isImplicitGroup(name.trim())) {
      throw refusal('groupNotEditable', { group: name });
    }
    const group = await this.deps.groups.findByName(name.trim());
    if (!group) throw refusal('noSuchGroup', { group: name });
    return this.withCurrentManager(group);
  }

  /** A manager who has been deleted is nobody, and neither is a new user of the same name. */
  async withCurrentManager(group: Group): Promise<Group> {
    const account = group.manager && (await this.deps.accountManager.find(group.manager.name));
    return account?.uid === group.manager?.uid ? group : { ...group, manager: null };
  }

  async requireService(name: string): Promise<Service> {
    const service = await this.deps.services.findByName(name.trim());
    if (!service) throw refusal('noSuchService', { service: name });
    return service;
  }
}

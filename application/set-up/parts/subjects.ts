import { EVERYONE, type Group, isImplicitGroup } from '../../../domain/groups/group.ts';
import { because } from '../../../domain/reasons/explanation.ts';
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import type { DeclaredSubject } from '../../../domain/set-up/set-up.ts';
import { groupSubject, type Subject, serviceSubject, userSubject } from '../../../domain/subject.ts';
import { fold } from '../../../domain/text.ts';
import type { Service } from '../../../domain/tokens/service.ts';
import { mayEnter } from '../../../domain/users/account.ts';
import { implicitGroup } from '../../access/subject-resolver.ts';
import type { Draft } from '../draft.ts';
import type { People } from './people.ts';

export interface Holder {
  readonly subject: Subject;
  readonly hasLeft?: boolean;
}

const namesIn = (things: ReadonlyMap<string, { name: string }>): string[] => [...things.values()].map((it) => it.name);

/** Finds who is meant by a name, among those who are there after the change. */
export class Subjects {
  constructor(
    private readonly draft: Draft,
    readonly people: People,
    /** By folded name. */
    private readonly groups: ReadonlyMap<string, Group>,
    private readonly services: ReadonlyMap<string, Service>,
  ) {}

  async find(to: DeclaredSubject, path: SetUpPath): Promise<Holder | undefined> {
    if ('user' in to) {
      const account = await this.people.find(to.user, [...path, 'user']);
      return account && { subject: userSubject(account), hasLeft: !mayEnter(account) };
    }
    const subject = await ('group' in to
      ? this.group(to.group.trim(), [...path, 'group'])
      : this.service(to.service.trim(), [...path, 'service']));
    return subject && { subject };
  }

  private async group(group: string, path: SetUpPath): Promise<Subject | undefined> {
    const { remarks } = this.draft;
    if (isImplicitGroup(group)) return remarks.checked(path, () => implicitGroup(group));
    const found = this.groups.get(fold(group));
    if (found) return groupSubject(found);
    const known = async () => [EVERYONE, ...namesIn(this.groups)];
    return remarks.unknown(path, because('noSuchGroup', { group }), group, known);
  }

  private async service(service: string, path: SetUpPath): Promise<Subject | undefined> {
    const found = this.services.get(fold(service));
    if (found) return serviceSubject(found);
    const known = async () => namesIn(this.services);
    return this.draft.remarks.unknown(path, because('noSuchService', { service }), service, known);
  }
}

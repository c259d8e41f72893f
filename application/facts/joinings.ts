import { joinerKey, joiningIn, type LoggedJoining } from '../../domain/facts/known-facts.ts';
import { isImplicitGroup } from '../../domain/groups/group.ts';
import { groupBy } from '../../domain/lists.ts';
import type { Subject } from '../../domain/subject.ts';
import { fold } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';
import type { Joining } from '../../domain/users/joining.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import type { FactMigration } from './fact-migration.ts';

/** A person who was in a group at some time, with what `joiningOf` says about it. */
export interface Member {
  readonly account: Pick<Account, 'userId' | 'createdAt'>;
  readonly group: Subject;
  readonly at: number;
  readonly joining: Joining;
}

const isUndated = ({ group, joining }: Member): boolean => group.kind === 'group' && joining.addedAt === null;

/**
 * The log has names alone. But whoever was in a group at some time had joined it by the last entry before then that names
 * the two, and the retention takes the oldest entries first.
 */
function lastJoining({ account, group, at, joining }: Member, logged: readonly LoggedJoining[]): Joining {
  const name = fold(group.name);
  const [last, ...others] = logged
    .filter((it) => account.createdAt <= it.at && it.at <= at && it.groups.includes(name))
    .sort((a, b) => b.at - a.at);
  if (!last?.confirmed || others.some((it) => it.at === last.at && it.by !== last.by)) return joining;
  return { addedBy: isImplicitGroup(name) ? joining.addedBy : last.by, addedAt: last.at };
}

interface Deps extends CoreNeeds<'facts' | 'scheduler'> {
  factMigration: FactMigration;
  ownDecidingPort: string | null;
}

/** Says who added someone to a group, and when, also for a membership that an earlier release stored. */
export class Joinings {
  constructor(private readonly deps: Deps) {}

  /** In the order given, with one read for all. Null gives null. */
  async of(members: readonly (Member | null)[]): Promise<(Joining | null)[]> {
    const { facts, factMigration, ownDecidingPort, scheduler } = this.deps;
    const keys = new Set(members.flatMap((it) => (it && isUndated(it) ? joinerKey(it.account.userId) : [])));
    // A program's own repository may drop the dates of new memberships too, and the log's would then be of earlier ones.
    if (keys.size === 0 || ownDecidingPort || !(await factMigration.isFinished()))
      return members.map((it) => it?.joining ?? null);
    const found = groupBy(await facts.find('groupsJoined', [...keys]), ({ about }) => about);
    const logged = new Map([...found].map(([key, some]) => [key, some.map(joiningIn)]));
    return scheduler.map(members, (it) =>
      it && isUndated(it) ? lastJoining(it, logged.get(joinerKey(it.account.userId)) ?? []) : (it?.joining ?? null),
    );
  }
}

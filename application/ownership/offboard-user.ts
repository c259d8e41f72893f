import { checkReason, type Grant } from '../../domain/access/grant.ts';
import { OWNER_ROLE, PORTAL } from '../../domain/access/portal-roles.ts';
import { actsAsSuperAdmin } from '../../domain/access/principal.ts';
import { describeScope } from '../../domain/access/scope.ts';
import { explanationOf, GatehouseError, isRefusal, ReasonedError } from '../../domain/errors.ts';
import type { Group } from '../../domain/groups/group.ts';
import { because } from '../../domain/reasons/explanation.ts';
import { userSubject } from '../../domain/subject.ts';
import type { Account } from '../../domain/users/account.ts';
import { type AboutUser, canManageUser, notSelf } from '../accounts/policies.ts';
import type { User } from '../accounts/user-directory.ts';
import { userEvent } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import type { RequestManager } from '../requests/request-manager.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { allOf, withAccounts } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { SolelyOwned, SoleOwnership } from './sole-ownership.ts';
import type { Succession } from './succession.ts';

interface Input extends AboutUser {
  /** Who gets what the leaver alone owns or manages. */
  readonly successor?: string | undefined;
  readonly note?: string | undefined;
}

interface Departure {
  /** How many were ended. */
  readonly sessions: number;
  /** The successor's. */
  readonly name: string | undefined;
  readonly note: string | null;
}

/** Of the leaver's grants. */
const JUDGED_FIRST = 100;
const NOTHING_OWNED: SolelyOwned = { grants: [], otherGrants: [], groups: [], hasMore: false };

const sayingShutOut =
  ({ userId }: Account) =>
  (error: unknown): never => {
    if (!(error instanceof GatehouseError)) throw error;
    const why = because('notYetOffboarded', { userId, cause: explanationOf(error) });
    throw new ReasonedError(why, { ...error, cause: error });
  };

interface Deps
  extends Needs<
    'accountManager' | 'userDirectory' | 'sessionManager' | 'tokenManager' | 'auditTrail' | 'policyFinder'
  > {
  requestManager: RequestManager;
  soleOwnership: SoleOwnership;
  succession: Succession;
}

/** Shuts a leaver out, and hands on what was theirs alone. Access ends first, and a run that is cut short can be repeated. */
export class OffboardUser implements UseCase<Input, User> {
  readonly policy = allOf<Input>(withAccounts, canManageUser, notSelf);

  constructor(private readonly deps: Deps) {}

  async run({ userId, successor: name, ...input }: Input, call: Call): Promise<User> {
    const note = checkReason(input.note, 'note');
    const leaver = await this.deps.accountManager.require(userId);
    if (name !== undefined) await this.requireMayHandOn(leaver, name, call);
    let sessions = 0;
    const account = await this.deps.accountManager.disable(leaver, call, async () => {
      sessions = (await this.deps.sessionManager.listOpen(leaver).catch(sayingShutOut(leaver))).length;
    });
    await this.windUp(account, { sessions, name, note }, call).catch(sayingShutOut(leaver));
    return this.deps.userDirectory.view(account);
  }

  /** So that a refusal changes nothing. It must not take long, so it leaves most of a large holding for afterwards. */
  private async requireMayHandOn(leaver: Account, name: string, call: Call): Promise<void> {
    try {
      const owned = actsAsSuperAdmin(callerOf(call))
        ? NOTHING_OWNED
        : await this.deps.soleOwnership.of(leaver, JUDGED_FIRST);
      await this.deps.succession.prepare(leaver, owned, name, call);
    } catch (error) {
      // An outage must not keep the leaver in. All is judged again before anything is handed on.
      if (isRefusal(error)) throw error;
    }
  }

  private async windUp(account: Account, { sessions, name, note }: Departure, call: Call): Promise<void> {
    const owned = await this.deps.soleOwnership.of(account);
    const handOn = name === undefined ? null : await this.deps.succession.prepare(account, owned, name, call);
    const tokens = await this.deps.tokenManager.listLive(userSubject(account));
    const policy = await this.deps.policyFinder.forGrants(owned.grants);
    const nameOf = (it: Grant | Group): string => {
      if (!('role' in it)) return `group ${it.name}`;
      const { role, scope } = it;
      return role === OWNER_ROLE ? `portal ${scope[PORTAL]}` : `${policy.roleName(role)} on ${describeScope(scope)}`;
    };
    const all = [...owned.grants, ...(handOn ? owned.otherGrants : []), ...owned.groups];
    const left = new Set<Grant | Group>(handOn ? [...handOn.grantsLeft, ...handOn.groupsLeft] : []);
    const after = {
      sessions,
      tokens: tokens.length,
      successor: handOn?.to ?? null,
      [handOn ? 'handedOn' : 'notHandedOn']: all.filter((it) => !left.has(it)).map(nameOf),
      ...(left.size > 0 && { notHandedOn: [...left].map(nameOf) }),
      note,
    };
    await this.deps.auditTrail.job(call, userEvent('user.offboarded', account.userId, { after }), async () => {
      await this.deps.tokenManager.revokeAllOf(userSubject(account), call);
      for (const request of await this.deps.requestManager.listOpenOf(account.uid))
        await this.deps.requestManager.drop(request, 'cancelled', call);
      await handOn?.run();
    });
  }
}

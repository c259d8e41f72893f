import type { Grant } from '../../domain/access/grant.ts';
import type { Snapshot } from '../../domain/audit/audit-entry.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import { userSubject } from '../../domain/subject.ts';
import { type AboutUser, canManageUser } from '../accounts/policies.ts';
import type { User } from '../accounts/user-directory.ts';
import type { Needs } from '../needs.ts';
import type { RemainingSession, RemainingSessions } from '../provider/remaining-sessions.ts';
import type { RequestManager } from '../requests/request-manager.ts';
import { isApolloSuperAdmin } from '../transfer/apollo/sync-marks.ts';
import { allOf, withAccounts } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { SoleOwnership } from './sole-ownership.ts';

export interface Leaver {
  readonly user: User;
  readonly sessions: number;
  readonly tokens: number;
  readonly openRequests: number;
  /** Those at which they may have a session of the client's own. */
  readonly clients: readonly RemainingSession[];
  readonly hasMoreClients: boolean;
  readonly soleGrants: readonly Grant[];
  readonly hasMoreSoleGrants: boolean;
  /** A successor gets these with the sole ones. */
  readonly otherGrants: readonly Grant[];
  readonly otherGrantCount: number;
  readonly managedGroups: readonly string[];
  /** Those whose tokens they may know. */
  readonly services: readonly string[];
  /** Apollo's setting names them, and disabling them here does not change that. */
  readonly isApolloSuperAdmin: boolean;
  /** Of the times that they were offboarded, the newest first. */
  readonly records: readonly LeaverRecord[];
}

export interface LeaverRecord {
  readonly at: number;
  readonly by: string | null;
  readonly details: Snapshot;
}

const RECORDS = { offset: 0, limit: 10 };

interface Deps
  extends Needs<
    'audit' | 'bookmarks' | 'accountManager' | 'userDirectory' | 'sessionManager' | 'tokenManager' | 'sharedCredentials'
  > {
  remainingSessions: RemainingSessions;
  requestManager: RequestManager;
  soleOwnership: SoleOwnership;
}

export class DescribeLeaver implements UseCase<AboutUser, Leaver> {
  readonly writes = 'never';
  readonly policy = allOf<AboutUser>(withAccounts, canManageUser);

  constructor(private readonly deps: Deps) {}

  async run({ userId }: AboutUser): Promise<Leaver> {
    const account = await this.deps.accountManager.require(userId);
    const { grants, otherGrants, groups, hasMore } = await this.deps.soleOwnership.of(account);
    const { items } = await this.deps.audit.search(
      { kind: 'user.offboarded', target: account.userId, from: account.createdAt },
      RECORDS,
    );
    const clients = await this.deps.remainingSessions.of([account.uid]);
    return {
      user: this.deps.userDirectory.view(account),
      sessions: (await this.deps.sessionManager.listOpen(account)).length,
      tokens: (await this.deps.tokenManager.listLive(userSubject(account))).length,
      openRequests: (await this.deps.requestManager.listOpenOf(account.uid)).length,
      clients: clients.slice(0, MAX_PAGE_SIZE),
      hasMoreClients: clients.length > MAX_PAGE_SIZE,
      soleGrants: grants,
      hasMoreSoleGrants: hasMore,
      otherGrants: otherGrants.slice(0, MAX_PAGE_SIZE),
      otherGrantCount: otherGrants.length,
      managedGroups: groups.map(({ name }) => name),
      services: (await this.deps.sharedCredentials.servicesOf(account)).map(({ name }) => name),
      isApolloSuperAdmin: await isApolloSuperAdmin(this.deps.bookmarks, account.userId),
      records: items
        .filter(({ confirmed }) => confirmed)
        .map(({ at, actor, after }) => ({ at, by: actor, details: after ?? {} })),
    };
  }
}

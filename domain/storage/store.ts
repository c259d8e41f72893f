import type { GrantRepository } from '../access/grant-repository.ts';
import type { ResourceRepository } from '../access/resource.ts';
import type { AuditLog } from '../audit/audit-log.ts';
import type { GroupRepository } from '../groups/group-repository.ts';
import type { HistoryRepository } from '../history/earlier-state.ts';
import type { PortalRepository } from '../portals/portal-repository.ts';
import type { TokenFamilyRepository } from '../provider/token-family.ts';
import type { RequestRepository } from '../requests/request-repository.ts';
import type { FailureCounter } from '../sessions/failure-counter.ts';
import type { SessionRepository } from '../sessions/session-repository.ts';
import type { ServiceRepository } from '../tokens/service.ts';
import type { TokenRepository } from '../tokens/token-repository.ts';
import type { AuthorityRepository } from '../users/authority-repository.ts';
import type { MembershipRepository } from '../users/membership-repository.ts';
import type { UserRepository } from '../users/user-repository.ts';
import type { DeclaredPorts } from './kinds.ts';

/**
 * The ports that a database provides. A write is durable when its promise resolves, a read sees every such write from
 * any instance, and a database that cannot be reached rejects with UNAVAILABLE.
 */
export interface Repositories extends DeclaredPorts {
  readonly users: UserRepository;
  readonly authorities: AuthorityRepository;
  readonly sessions: SessionRepository;
  readonly failures: FailureCounter;
  readonly groups: GroupRepository;
  readonly memberships: MembershipRepository;
  readonly grants: GrantRepository;
  readonly resources: ResourceRepository;
  readonly services: ServiceRepository;
  readonly tokens: TokenRepository;
  readonly portals: PortalRepository;
  readonly tokenFamilies: TokenFamilyRepository;
  readonly requests: RequestRepository;
  readonly history: HistoryRepository;
  readonly audit: AuditLog;
}

export interface Store extends Repositories {
  /**
   * Runs a change so that its answer is as durable as a write, even if it finds nothing to do. Only a store whose
   * reads and writes can disagree for a while needs it.
   */
  durably?<T>(change: () => Promise<T>): Promise<T>;
  /** Rejects unless the database answers. */
  ping(): Promise<void>;
  close(): Promise<void>;
}

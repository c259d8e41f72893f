import type { GrantRepository } from '../../domain/access/grant-repository.ts';
import type { PermissionValidator } from '../../domain/access/permission-validator.ts';
import type { ResourceRepository } from '../../domain/access/resource.ts';
import type { AuditLog } from '../../domain/audit/audit-log.ts';
import type { GroupRepository } from '../../domain/groups/group-repository.ts';
import type { PassRepository } from '../../domain/portals/pass.ts';
import type { PortalRepository } from '../../domain/portals/portal-repository.ts';
import type { SigningKeyRepository } from '../../domain/provider/signing-key.ts';
import type { ClientTokenRepository, TokenFamilyRepository } from '../../domain/provider/token-family.ts';
import type { FailureCounter } from '../../domain/sessions/failure-counter.ts';
import type { LogoutHandler, SsoHeartbeatHandler, UserInfoHolder } from '../../domain/sessions/ports.ts';
import type { SessionRepository } from '../../domain/sessions/session-repository.ts';
import type { FlowRepository } from '../../domain/sources/flow-repository.ts';
import type { Clock } from '../../domain/system.ts';
import type { ServiceRepository } from '../../domain/tokens/service.ts';
import type { TokenRepository } from '../../domain/tokens/token-repository.ts';
import type { AuthorityRepository } from '../../domain/users/authority-repository.ts';
import type { MembershipRepository } from '../../domain/users/membership-repository.ts';
import type { CommonPasswords, PasswordHasher } from '../../domain/users/password.ts';
import type { UserRepository } from '../../domain/users/user-repository.ts';
import type { UserService } from '../../domain/users/user-service.ts';

/** What an embedding program may replace. */
export interface Ports {
  UserService: UserService;
  UserInfoHolder: UserInfoHolder;
  LogoutHandler: LogoutHandler;
  SsoHeartbeatHandler: SsoHeartbeatHandler;
  PermissionValidator: PermissionValidator;
  PasswordHasher: PasswordHasher;
  CommonPasswords: CommonPasswords;
  Clock: Clock;
  UserRepository: UserRepository;
  AuthorityRepository: AuthorityRepository;
  SessionRepository: SessionRepository;
  FailureCounter: FailureCounter;
  FlowRepository: FlowRepository;
  GroupRepository: GroupRepository;
  MembershipRepository: MembershipRepository;
  GrantRepository: GrantRepository;
  ResourceRepository: ResourceRepository;
  ServiceRepository: ServiceRepository;
  TokenRepository: TokenRepository;
  AuditLog: AuditLog;
  // Optional, so that a program which lists every port of an earlier release still compiles.
  PortalRepository?: PortalRepository;
  PassRepository?: PassRepository;
  ChainRepository?: TokenFamilyRepository;
  ClientTokenRepository?: ClientTokenRepository;
  SigningKeyRepository?: SigningKeyRepository;
}

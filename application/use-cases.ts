import type { CheckAccess } from './access/check-access.ts';
import type { DeleteResource } from './access/delete-resource.ts';
import type { DescribeSetup } from './access/describe-setup.ts';
import type { GrantRole } from './access/grant-role.ts';
import type { ListEntitlements } from './access/list-entitlements.ts';
import type { ListGrants } from './access/list-grants.ts';
import type { ListResources } from './access/list-resources.ts';
import type { RegisterResource } from './access/register-resource.ts';
import type { RevokeGrant } from './access/revoke-grant.ts';
import type { VerifyRequest } from './access/verify-request.ts';
import type { WhoCan } from './access/who-can.ts';
import type { CountSignIns } from './audit/count-sign-ins.ts';
import type { SearchAudit } from './audit/search-audit.ts';
import type { GrantAuthority } from './authorities/grant-authority.ts';
import type { RevokeAuthority } from './authorities/revoke-authority.ts';
import type { AddGroupMembers } from './groups/add-group-members.ts';
import type { CreateGroup } from './groups/create-group.ts';
import type { DeleteGroup } from './groups/delete-group.ts';
import type { FindGroup } from './groups/find-group.ts';
import type { ListGroupMembers } from './groups/list-group-members.ts';
import type { RemoveGroupMembers } from './groups/remove-group-members.ts';
import type { SearchGroups } from './groups/search-groups.ts';
import type { SetGroupManager } from './groups/set-group-manager.ts';
import type { CheckReady } from './housekeeping/check-ready.ts';
import type { ReadMetrics } from './housekeeping/read-metrics.ts';
import type { RemoveExpired } from './housekeeping/remove-expired.ts';
import type { EndOtherSessions } from './sessions/end-other-sessions.ts';
import type { EndSession } from './sessions/end-session.ts';
import type { Heartbeat } from './sessions/heartbeat.ts';
import type { Identify } from './sessions/identify.ts';
import type { ListSessions } from './sessions/list-sessions.ts';
import type { SignIn } from './sessions/sign-in.ts';
import type { SignOut } from './sessions/sign-out.ts';
import type { AcceptLogoutNotice } from './sources/accept-logout-notice.ts';
import type { BeginSignIn } from './sources/begin-sign-in.ts';
import type { BeginSilentFlow } from './sources/begin-silent-flow.ts';
import type { FinishSignIn } from './sources/finish-sign-in.ts';
import type { FinishSilentFlow } from './sources/finish-silent-flow.ts';
import type { CreateService } from './tokens/create-service.ts';
import type { CreateToken } from './tokens/create-token.ts';
import type { DeleteService } from './tokens/delete-service.ts';
import type { ListTokens } from './tokens/list-tokens.ts';
import type { RevokeToken } from './tokens/revoke-token.ts';
import type { RotateToken } from './tokens/rotate-token.ts';
import type { SearchServices } from './tokens/search-services.ts';
import type { ImportApollo } from './transfer/apollo/import-apollo.ts';
import type { BackUp } from './transfer/back-up.ts';
import type { ImportUsers } from './transfer/import-users.ts';
import type { Restore } from './transfer/restore.ts';
import type { AllGuarded } from './use-case.ts';
import type { ChangePassword } from './users/change-password.ts';
import type { CreateFirstAdmin } from './users/create-first-admin.ts';
import type { DeleteUser } from './users/delete-user.ts';
import type { FindUsers } from './users/find-users.ts';
import type { GetMe } from './users/get-me.ts';
import type { MoveUser } from './users/move-user.ts';
import type { RecoverAccount } from './users/recover-account.ts';
import type { SaveUser } from './users/save-user.ts';
import type { SearchUsers } from './users/search-users.ts';
import type { SetUserEnabled } from './users/set-user-enabled.ts';

/** Every use case, in the order of their folders. */
export interface UseCaseList {
  readonly changePassword: ChangePassword;
  readonly createFirstAdmin: CreateFirstAdmin;
  readonly deleteUser: DeleteUser;
  readonly findUsers: FindUsers;
  readonly getMe: GetMe;
  readonly moveUser: MoveUser;
  readonly recoverAccount: RecoverAccount;
  readonly saveUser: SaveUser;
  readonly searchUsers: SearchUsers;
  readonly setUserEnabled: SetUserEnabled;

  readonly grantAuthority: GrantAuthority;
  readonly revokeAuthority: RevokeAuthority;

  readonly endOtherSessions: EndOtherSessions;
  readonly endSession: EndSession;
  readonly heartbeat: Heartbeat;
  readonly identify: Identify;
  readonly listSessions: ListSessions;
  readonly signIn: SignIn;
  readonly signOut: SignOut;

  readonly acceptLogoutNotice: AcceptLogoutNotice;
  readonly beginSignIn: BeginSignIn;
  readonly beginSilentFlow: BeginSilentFlow;
  readonly finishSignIn: FinishSignIn;
  readonly finishSilentFlow: FinishSilentFlow;

  readonly checkAccess: CheckAccess;
  readonly deleteResource: DeleteResource;
  readonly describeSetup: DescribeSetup;
  readonly grantRole: GrantRole;
  readonly listEntitlements: ListEntitlements;
  readonly listGrants: ListGrants;
  readonly listResources: ListResources;
  readonly registerResource: RegisterResource;
  readonly revokeGrant: RevokeGrant;
  readonly verifyRequest: VerifyRequest;
  readonly whoCan: WhoCan;

  readonly addGroupMembers: AddGroupMembers;
  readonly createGroup: CreateGroup;
  readonly deleteGroup: DeleteGroup;
  readonly findGroup: FindGroup;
  readonly listGroupMembers: ListGroupMembers;
  readonly removeGroupMembers: RemoveGroupMembers;
  readonly searchGroups: SearchGroups;
  readonly setGroupManager: SetGroupManager;

  readonly createService: CreateService;
  readonly createToken: CreateToken;
  readonly deleteService: DeleteService;
  readonly listTokens: ListTokens;
  readonly revokeToken: RevokeToken;
  readonly rotateToken: RotateToken;
  readonly searchServices: SearchServices;

  readonly countSignIns: CountSignIns;
  readonly searchAudit: SearchAudit;

  readonly checkReady: CheckReady;
  readonly readMetrics: ReadMetrics;
  readonly removeExpired: RemoveExpired;

  readonly importApollo: ImportApollo;
  readonly backUp: BackUp;
  readonly importUsers: ImportUsers;
  readonly restore: Restore;
}

/** All that an adapter can ask of Gatehouse, each behind its permission policy. */
export type UseCases = AllGuarded<UseCaseList>;

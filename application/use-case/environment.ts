import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { PermissionValidator } from '../../domain/access/permission-validator.ts';
import type { PolicyFinder } from '../../domain/access/policy-finder.ts';
import type { PortalPolicyReader } from '../../domain/access/policy-record.ts';
import type { Defences } from '../../domain/defences.ts';
import type { AuthenticatorCodes } from '../../domain/factors/codes.ts';
import type { PasskeyProtocol } from '../../domain/factors/passkey-protocol.ts';
import type { Mailer } from '../../domain/notices/mailer.ts';
import type { OutboxHost } from '../../domain/outbox/channel.ts';
import type { LogoutSender } from '../../domain/provider/logout-sender.ts';
import type { KeyMaker } from '../../domain/provider/signing-key.ts';
import type { RequestLimits } from '../../domain/requests/access-request.ts';
import type { SecretBox } from '../../domain/secret-box.ts';
import type { LogoutHandler, UserInfoHolder } from '../../domain/sessions/ports.ts';
import type { ProofCache } from '../../domain/sessions/proof-cache.ts';
import type { SessionLimits } from '../../domain/sessions/session.ts';
import type { EmailTrust } from '../../domain/sources/email-trust.ts';
import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import type { Repositories } from '../../domain/storage/store.ts';
import type { Clock, Scheduler, Secrets } from '../../domain/system.ts';
import type { ApolloConnector } from '../../domain/transfer/apollo-database.ts';
import type { ApolloRoleConnector } from '../../domain/transfer/apollo-roles.ts';
import type { BackupFiles, Collections } from '../../domain/transfer/backup.ts';
import type { UserFileReader } from '../../domain/transfer/user-file.ts';
import type { SuperAdmins } from '../../domain/users/authority.ts';
import type { PasswordHasher, PasswordRules } from '../../domain/users/password.ts';

/** The domain's ports and rules, by the names under which classes ask for them. */
export interface Environment extends Repositories {
  readonly accessPolicy: AccessPolicy;
  readonly apolloConnector: ApolloConnector;
  readonly apolloRoleConnector: ApolloRoleConnector;
  readonly authenticatorCodes: AuthenticatorCodes;
  readonly backupFiles: BackupFiles;
  readonly clock: Clock;
  readonly collections: Collections;
  readonly defences: Defences;
  readonly emailTrust: EmailTrust;
  readonly keyMaker: KeyMaker;
  readonly logoutHandler: LogoutHandler;
  readonly logoutSender: LogoutSender;
  /** Null when no mail server is set. */
  readonly mailer: Mailer | null;
  readonly outboxHost: OutboxHost;
  readonly passkeyProtocol: PasskeyProtocol;
  readonly passwordHasher: PasswordHasher;
  readonly passwordRules: PasswordRules;
  readonly policyFinder: PolicyFinder;
  readonly portalPolicyReader: PortalPolicyReader;
  readonly proofCache: ProofCache;
  /** The `validator` for a decision that is acted on, and not only shown. What allows it is recorded as used. */
  readonly recordingValidator: PermissionValidator;
  readonly requestLimits: RequestLimits;
  readonly scheduler: Scheduler;
  readonly secretBox: SecretBox;
  readonly secrets: Secrets;
  readonly sessionLimits: SessionLimits;
  readonly signInMethods: SignInMethods;
  readonly superAdmins: SuperAdmins;
  readonly userFileReader: UserFileReader;
  readonly userInfoHolder: UserInfoHolder;
  readonly validator: PermissionValidator;
}

/** `Needs` for a class of the core, which can not import the list that it is in. */
export type CoreNeeds<Name extends keyof Environment> = Pick<Environment, Name>;

/** One of each class, named as the class is but with a small first letter. */
export type Instances<Classes> = {
  readonly [Name in keyof Classes & string as Uncapitalize<Name>]: Classes[Name] extends new (
    deps: never,
  ) => infer Instance
    ? Instance
    : never;
};

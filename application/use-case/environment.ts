import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { PermissionValidator } from '../../domain/access/permission-validator.ts';
import type { Defences } from '../../domain/defences.ts';
import type { AuthenticatorCodes } from '../../domain/factors/codes.ts';
import type { PasskeyProtocol } from '../../domain/factors/passkey-protocol.ts';
import type { RequestLimits } from '../../domain/requests/access-request.ts';
import type { SecretBox } from '../../domain/secret-box.ts';
import type { LogoutHandler, UserInfoHolder } from '../../domain/sessions/ports.ts';
import type { SessionLimits } from '../../domain/sessions/session.ts';
import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import type { Repositories } from '../../domain/storage/store.ts';
import type { Clock, Scheduler, Secrets } from '../../domain/system.ts';
import type { SuperAdmins } from '../../domain/users/authority.ts';
import type { PasswordHasher, PasswordRules } from '../../domain/users/password.ts';

/** The domain's ports and rules that many classes need, by the names under which they ask for them. */
export interface Environment extends Repositories {
  readonly accessPolicy: AccessPolicy;
  readonly authenticatorCodes: AuthenticatorCodes;
  readonly clock: Clock;
  readonly defences: Defences;
  readonly logoutHandler: LogoutHandler;
  readonly passkeyProtocol: PasskeyProtocol;
  readonly passwordHasher: PasswordHasher;
  readonly passwordRules: PasswordRules;
  readonly requestLimits: RequestLimits;
  readonly scheduler: Scheduler;
  readonly secretBox: SecretBox;
  readonly secrets: Secrets;
  readonly sessionLimits: SessionLimits;
  readonly signInMethods: SignInMethods;
  readonly superAdmins: SuperAdmins;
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

import { GrantValidator } from '../../application/access/grant-validator.ts';
import { CredentialUserInfoHolder } from '../../application/sessions/credential-user-info-holder.ts';
import { SourceHeartbeatHandler, SourceLogoutHandler } from '../../application/sessions/default-handlers.ts';
import { AccountUserService } from '../../application/users/account-user-service.ts';
import { SuperAdmins } from '../../domain/authorities/authority.ts';
import { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import { FIRST_ADMIN_ID } from '../../domain/users/account.ts';
import { BcryptHasher } from '../credentials/bcrypt/bcrypt-hasher.ts';
import { commonPasswords } from '../credentials/common-passwords.ts';
import { Metrics } from '../system/metrics.ts';
import { nodeSecrets } from '../system/node-secrets.ts';
import { scheduler } from '../system/time-slices.ts';
import { moduleOf } from './bindings.ts';

/** What every port is bound to before a profile or an override replaces it. */
export const defaultsModule = moduleOf({
  HasLocalAccounts: () => false,
  SignInMethods: (get) => new SignInMethods(get('IsOpen'), get('HasLocalAccounts'), get.sources()),
  SuperAdmins: (get) => new SuperAdmins(get('IsOpen') ? [FIRST_ADMIN_ID] : get('Settings').superAdmins),
  Clock: () => ({ now: Date.now }),
  Secrets: () => nodeSecrets,
  Scheduler: () => scheduler,
  Metrics: () => new Metrics(),
  CommonPasswords: () => commonPasswords,
  PasswordHasher: (get) => {
    const { bcryptCost: cost, bcryptThreads: threads, bcryptQueue: queue } = get('Settings');
    const hasher = new BcryptHasher({ cost, threads, queue });
    get('OnClose')(() => hasher.close());
    get('Metrics').gauge('gatehouse_password_checks', 'Passwords being checked or waiting.', () => hasher.load);
    return hasher;
  },
  PermissionValidator: (get) =>
    new GrantValidator(get('AccessPolicy'), get('GrantRepository'), get('Clock'), get('Scheduler')),
  UserService: (get) => new AccountUserService(get('UserRepository'), get.sources()),
  UserInfoHolder: (get) =>
    new CredentialUserInfoHolder(get('SessionManager'), get('BasicCheck'), get('TokenCheck'), get('SignInMethods')),
  LogoutHandler: (get) => new SourceLogoutHandler(get('SignInMethods')),
  SsoHeartbeatHandler: (get) => new SourceHeartbeatHandler(get('SignInMethods')),
});

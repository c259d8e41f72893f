import { AccountUserService } from '../../application/accounts/account-user-service.ts';
import { CredentialUserInfoHolder } from '../../application/sessions/credential-user-info-holder.ts';
import { SourceHeartbeatHandler, SourceLogoutHandler } from '../../application/sessions/default-handlers.ts';
import { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import { FIRST_ADMIN_ID } from '../../domain/users/account.ts';
import { SuperAdmins } from '../../domain/users/authority.ts';
import { BcryptHasher } from '../credentials/bcrypt/bcrypt-hasher.ts';
import { commonPasswords } from '../credentials/common-passwords.ts';
import type { Bindings } from './bindings.ts';
import type { Factories } from './wiring.ts';

/** What a profile or an embedding program may replace, as it is until they do. */
export const defaults = {
  hasLocalAccounts: () => false,
  signInMethods: ({ isOpen, hasLocalAccounts, sources }) => new SignInMethods(isOpen, hasLocalAccounts, sources),
  superAdmins: ({ isOpen, settings }) => new SuperAdmins(isOpen ? [FIRST_ADMIN_ID] : settings.superAdmins),
  clock: () => ({ now: () => Date.now() }),
  commonPasswords: () => commonPasswords,
  passwordHasher: ({ settings, metrics, onClose }) => {
    const { bcryptCost: cost, bcryptThreads: threads, bcryptQueue: queue } = settings;
    const hasher = new BcryptHasher({ cost, threads, queue });
    onClose(() => hasher.close());
    metrics.gauge('gatehouse_password_checks', 'Passwords being checked or waiting.', () => hasher.load);
    return hasher;
  },
  validator: ({ grantValidator }) => grantValidator,
  recordingValidator: ({ grantValidator, useRecorder }) => grantValidator.witnessedBy(useRecorder),
  userService: ({ users, sources }) => new AccountUserService(users, sources),
  userInfoHolder: (deps) => new CredentialUserInfoHolder(deps),
  logoutHandler: (deps) => new SourceLogoutHandler(deps),
  heartbeatHandler: (deps) => new SourceHeartbeatHandler(deps),
} satisfies Partial<Factories<Bindings>>;

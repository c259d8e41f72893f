import { DependentGrants } from '../../application/access/dependent-grants.ts';
import { Entitlements } from '../../application/access/entitlements.ts';
import { GrantManager } from '../../application/access/grant-manager.ts';
import { Guard } from '../../application/access/guard.ts';
import { PrincipalResolver } from '../../application/access/principal-resolver.ts';
import { SubjectResolver } from '../../application/access/subject-resolver.ts';
import { AuditTrail } from '../../application/audit/audit-trail.ts';
import { CodeThrottle } from '../../application/factors/code-throttle.ts';
import { LinkMakers } from '../../application/links/link-makers.ts';
import { PasswordLinks } from '../../application/links/password-links.ts';
import { PortalFinder } from '../../application/portals/portal-finder.ts';
import { PortalSignIns } from '../../application/portals/portal-sign-ins.ts';
import { StepUps } from '../../application/portals/step-ups.ts';
import { ClientSessions } from '../../application/provider/client-sessions.ts';
import { SigningKeys } from '../../application/provider/signing-keys.ts';
import { anySealedSeed, SameKeyBox } from '../../application/same-key-box.ts';
import { BasicCheck } from '../../application/sessions/basic-check.ts';
import { CallerFinder } from '../../application/sessions/caller-finder.ts';
import { PasswordCheck } from '../../application/sessions/password-check.ts';
import { SessionManager } from '../../application/sessions/session-manager.ts';
import { SignInRecorder } from '../../application/sessions/sign-in-recorder.ts';
import { SignInRequirements } from '../../application/sessions/sign-in-requirements.ts';
import { Throttle } from '../../application/sessions/throttle.ts';
import { AccountStatusCheck } from '../../application/sources/account-status-check.ts';
import { Leases } from '../../application/sources/leases.ts';
import { Provisioning } from '../../application/sources/provisioning.ts';
import { SessionRefresher } from '../../application/sources/session-refresher.ts';
import { SourceSessions } from '../../application/sources/source-sessions.ts';
import { TokenCheck } from '../../application/tokens/token-check.ts';
import { TokenManager } from '../../application/tokens/token-manager.ts';
import { AccountManager } from '../../application/users/account-manager.ts';
import { bounded } from '../../application/users/bounded-user-service.ts';
import { NewPasswords } from '../../application/users/new-passwords.ts';
import { UserDirectory } from '../../application/users/user-directory.ts';
import { PasswordRules } from '../../domain/users/password.ts';
import { LINK_LIFETIMES_MS, STRICT_FORGOTTEN_LIFETIME_MS } from '../../domain/users/password-link.ts';
import { rsaKeyMaker } from '../credentials/key-maker.ts';
import { HmacProofCache } from '../credentials/proof-cache.ts';
import { JweSecretBox } from '../credentials/secret-box.ts';
import { BackchannelLogoutSender } from '../provider/logout-sender.ts';
import { RetriedFollowUps } from '../system/follow-ups.ts';
import type { Factories } from './bindings.ts';
import { contextWordsOf } from './context-words.ts';
import { factServices } from './facts.ts';
import { historyServices } from './history.ts';
import { postboxOf } from './mail.ts';
import type { Services } from './service-types.ts';
import { secretKeyOf } from './stores.ts';
import { requestServices } from './use-cases/requests.ts';

const PROOF_LIFETIME_MS = 60_000;
const STRICT_TOKEN_GRACE_MS = 7 * 86_400_000;

export const services: Factories<Services> = {
  ...factServices,
  ...historyServices,
  ...requestServices,
  AuditTrail: (get) => new AuditTrail(get('AuditLog'), get('Clock'), get('Secrets')),
  Postbox: postboxOf,
  SecretBox: (get) => new JweSecretBox(secretKeyOf(get('Settings'))),
  AccountManager: (get) =>
    new AccountManager(
      get('UserRepository'),
      get('AuthorityRepository'),
      get('SessionRepository'),
      get('ClientSessions'),
      get('FollowUps'),
      get('Postbox'),
      get('HistoryKeeper'),
      get('Facts'),
      get('AuditTrail'),
      get('Clock'),
      get('Secrets'),
    ),
  GrantManager: (get) =>
    new GrantManager(
      get('AccessPolicy'),
      get('GrantRepository'),
      new DependentGrants(get('AccessPolicy'), get('GrantRepository'), get('RequestRepository'), get('Clock')),
      get('HistoryKeeper'),
      get('Facts'),
      get('AuditTrail'),
      get('Clock'),
      get('Secrets'),
    ),
  TokenManager: (get) =>
    new TokenManager(
      get('TokenRepository'),
      get('GrantRepository'),
      get('HourlyCounts'),
      get('Facts'),
      get('AuditTrail'),
      get('Clock'),
      get('Secrets'),
    ),
  SessionManager: (get) =>
    new SessionManager(
      get('SessionRepository'),
      get('UserRepository'),
      get('AccountStatusCheck'),
      get('SessionRefresher'),
      get('SuperAdmins'),
      { idleMs: get('Settings').sessionIdle, maxMs: get('Settings').sessionMax },
      get('ClientSessions'),
      get('SignInRequirements'),
      get('SignInRecorder'),
      get('AuditTrail'),
      get('Clock'),
      get('Secrets'),
    ),
  CallerFinder: (get) =>
    new CallerFinder(get('UserInfoHolder'), get('Provisioning'), get('SuperAdmins'), get('SignInRequirements')),
  SignInRequirements: (get) => new SignInRequirements(get('Settings').secondFactor, get('Guard')),
  SignInRecorder: (get) => new SignInRecorder(get('UserRepository'), get('AuditTrail'), get('Clock')),
  PasswordLinks: (get) =>
    new PasswordLinks(
      get('UserRepository'),
      get('AccountManager'),
      new LinkMakers(get('PrincipalResolver'), get('AccountManager'), get('ServiceRepository'), get('Guard')),
      get('Postbox'),
      { ...LINK_LIFETIMES_MS, ...(get('Settings').strict && { forgotten: STRICT_FORGOTTEN_LIFETIME_MS }) },
      get('Clock'),
      get('Secrets'),
    ),
  Leases: (get) => new Leases(get('LeaseRepository'), get('Clock'), get('Secrets')),
  SourceSessions: (get) =>
    new SourceSessions(
      get('SessionRepository'),
      get('Provisioning'),
      get('Leases'),
      get('Settings').sessionMax,
      get('Secrets'),
    ),
  SessionRefresher: (get) =>
    new SessionRefresher(
      get('SignInMethods'),
      get('SessionRepository'),
      get('SourceSessions'),
      get('Leases'),
      get('Scheduler'),
    ),
  PortalFinder: (get) => new PortalFinder(get('PortalRepository')),
  StepUps: (get) => new StepUps(get('PortalFinder')),
  PortalSignIns: (get) => new PortalSignIns(get('HourlyCounts'), get('AuditTrail'), get('Clock')),
  SigningKeys: (get) =>
    new SigningKeys(
      get('SigningKeyRepository'),
      rsaKeyMaker,
      new SameKeyBox(get('SecretBox'), () => anySealedSeed(get('UserRepository'))),
      get('Settings').sessionMax,
      get('AuditTrail'),
      get('Clock'),
    ),
  FollowUps: (get) => new RetriedFollowUps(get('Logger')),
  ClientSessions: (get) => {
    const keys = get('SigningKeys');
    const sender = new BackchannelLogoutSender(() => keys.privateKeys(), get('Logger'));
    const followUps = get('FollowUps');
    // In this order, since what is followed up hands notices to the sender.
    get('OnClose')(() => followUps.close().then(() => sender.close()));
    return new ClientSessions(get('ChainRepository'), get('PortalRepository'), sender, followUps, get('Clock'));
  },
  UserDirectory: (get) =>
    new UserDirectory(
      bounded(get('UserService')),
      get('AccountManager'),
      get('SuperAdmins'),
      get('SignInMethods'),
      get('Scheduler'),
    ),
  SubjectResolver: (get) =>
    new SubjectResolver(get('AccountManager'), get('UserDirectory'), get('GroupRepository'), get('ServiceRepository')),
  PrincipalResolver: (get) =>
    new PrincipalResolver(
      get('AccountManager'),
      get('UserDirectory'),
      get('ServiceRepository'),
      get('AccountStatusCheck'),
      get('SignInMethods'),
      get('SuperAdmins'),
    ),
  Entitlements: (get) =>
    new Entitlements(
      get('AccessPolicy'),
      get('GrantRepository'),
      get('PermissionValidator'),
      get('Clock'),
      get('Scheduler'),
    ),
  Guard: (get) =>
    new Guard(
      get('AccessPolicy'),
      get('SignInMethods'),
      { isStrict: get('Settings').strict, sendsMail: get('Postbox').sendsMail },
      get('PermissionValidator'),
      get('GrantRepository'),
      get('AccountManager'),
      get('SuperAdmins'),
      get('Clock'),
      get('Scheduler'),
    ),
  Provisioning: (get) =>
    new Provisioning(
      get('UserRepository'),
      get('AccountManager'),
      get('SignInMethods'),
      get('AuditTrail'),
      get('Clock'),
    ),
  AccountStatusCheck: (get) =>
    new AccountStatusCheck(
      get('SignInMethods'),
      get('Provisioning'),
      get('AccountManager'),
      get('TokenManager'),
      get('Clock'),
    ),
  Throttle: (get) => {
    const { failuresPerAccount: perAccount, failuresPerAddress: perAddress, failureWindow: windowMs } = get('Settings');
    return new Throttle(get('FailureCounter'), { perAccount, perAddress, windowMs }, get('Clock'), get('Secrets'));
  },
  CodeThrottle: (get) => {
    const { failuresPerAccount: perAccount, failureWindow: windowMs } = get('Settings');
    return new CodeThrottle(get('FailureCounter'), { perAccount, windowMs }, get('Clock'));
  },
  PasswordRules: (get) =>
    new PasswordRules(get('Settings').passwordMinLength, get('CommonPasswords'), contextWordsOf(get('Settings'))),
  NewPasswords: (get) =>
    new NewPasswords(get('PasswordRules'), get('PasswordHasher'), get('Settings').strict, get('Clock'), get('Secrets')),
  PasswordCheck: (get) =>
    new PasswordCheck(
      get('UserRepository'),
      get('PasswordHasher'),
      get('Throttle'),
      get('SignInMethods'),
      get('Provisioning'),
      get('AuditTrail'),
      get('Clock'),
    ),
  BasicCheck: (get) => {
    // A password that a directory has changed must stop working within its recheck interval.
    const intervals = get.sources().flatMap((source) => source.recheck?.intervalMs ?? []);
    const proofs = new HmacProofCache(Math.max(1, Math.min(PROOF_LIFETIME_MS, ...intervals)));
    return new BasicCheck(
      get('PasswordCheck'),
      proofs,
      get('Throttle'),
      get('UserRepository'),
      get('AccountStatusCheck'),
      get('SuperAdmins'),
      get('SignInRequirements'),
      get('SignInRecorder'),
      !get('Settings').strict,
    );
  },
  TokenCheck: (get) =>
    new TokenCheck(
      get('TokenRepository'),
      get('UserRepository'),
      get('ServiceRepository'),
      get('GrantRepository'),
      get('AccountStatusCheck'),
      get('SuperAdmins'),
      get('SignInMethods'),
      get('Settings').tokenGrace ?? (get('Settings').strict ? STRICT_TOKEN_GRACE_MS : Infinity),
      get('Clock'),
      get('Secrets'),
    ),
};

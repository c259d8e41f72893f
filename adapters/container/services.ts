import { Entitlements } from '../../application/access/entitlements.ts';
import { GrantBook } from '../../application/access/grant-book.ts';
import { Guard } from '../../application/access/guard.ts';
import { Principals } from '../../application/access/principals.ts';
import { Subjects } from '../../application/access/subjects.ts';
import { AuditTrail } from '../../application/audit/audit-trail.ts';
import { AuthorityBook } from '../../application/authorities/authority-book.ts';
import { BasicCheck } from '../../application/sessions/basic-check.ts';
import { PasswordCheck } from '../../application/sessions/password-check.ts';
import { SessionBook } from '../../application/sessions/session-book.ts';
import { Throttle } from '../../application/sessions/throttle.ts';
import { Admission } from '../../application/sources/admission.ts';
import { Standing } from '../../application/sources/standing.ts';
import { TokenBook } from '../../application/tokens/token-book.ts';
import { TokenCheck } from '../../application/tokens/token-check.ts';
import { AccountBook } from '../../application/users/account-book.ts';
import { NewPasswords } from '../../application/users/new-passwords.ts';
import { People } from '../../application/users/people.ts';
import { PasswordRules } from '../../domain/users/password.ts';
import { HmacProofCache } from '../credentials/proof-cache.ts';
import type { Factories } from './bindings.ts';

/** What the use cases share. */
export interface Services {
  AuditTrail: AuditTrail;
  AccountBook: AccountBook;
  AuthorityBook: AuthorityBook;
  GrantBook: GrantBook;
  TokenBook: TokenBook;
  SessionBook: SessionBook;
  People: People;
  Subjects: Subjects;
  Principals: Principals;
  Entitlements: Entitlements;
  Guard: Guard;
  Admission: Admission;
  Standing: Standing;
  Throttle: Throttle;
  PasswordRules: PasswordRules;
  NewPasswords: NewPasswords;
  PasswordCheck: PasswordCheck;
  BasicCheck: BasicCheck;
  TokenCheck: TokenCheck;
}

const PROOF_LIFETIME_MS = 60_000;

export const services: Factories<Services> = {
  AuditTrail: (get) => new AuditTrail(get('AuditLog'), get('Clock'), get('Secrets')),
  AccountBook: (get) =>
    new AccountBook(get('UserRepository'), get('SessionRepository'), get('AuditTrail'), get('Clock'), get('Secrets')),
  AuthorityBook: (get) => new AuthorityBook(get('AuthorityRepository'), get('AccountBook'), get('AuditTrail')),
  GrantBook: (get) => new GrantBook(get('GrantRepository'), get('AuditTrail'), get('Clock'), get('Secrets')),
  TokenBook: (get) => new TokenBook(get('TokenRepository'), get('AuditTrail'), get('Clock'), get('Secrets')),
  SessionBook: (get) =>
    new SessionBook(
      get('SessionRepository'),
      get('UserRepository'),
      get('Standing'),
      get('SuperAdmins'),
      { idleMs: get('Settings').sessionIdle, maxMs: get('Settings').sessionMax },
      get('AuditTrail'),
      get('Clock'),
      get('Secrets'),
    ),
  People: (get) => new People(get('UserService'), get('AccountBook'), get('SuperAdmins'), get('SignInMethods')),
  Subjects: (get) => new Subjects(get('AccountBook'), get('People'), get('GroupRepository'), get('ServiceRepository')),
  Principals: (get) =>
    new Principals(
      get('AccountBook'),
      get('People'),
      get('ServiceRepository'),
      get('Standing'),
      get('SignInMethods'),
      get('SuperAdmins'),
    ),
  Entitlements: (get) =>
    new Entitlements(get('AccessPolicy'), get('GrantRepository'), get('PermissionValidator'), get('Clock')),
  Guard: (get) =>
    new Guard(
      get('AccessPolicy'),
      get('SignInMethods'),
      get('PermissionValidator'),
      get('GrantRepository'),
      get('AccountBook'),
      get('SuperAdmins'),
      get('Clock'),
    ),
  Admission: (get) =>
    new Admission(get('UserRepository'), get('AccountBook'), get('SignInMethods'), get('AuditTrail'), get('Clock')),
  Standing: (get) =>
    new Standing(get('SignInMethods'), get('Admission'), get('AccountBook'), get('TokenBook'), get('Clock')),
  Throttle: (get) => {
    const { failuresPerAccount: perAccount, failuresPerAddress: perAddress, failureWindow: windowMs } = get('Settings');
    return new Throttle(get('FailureCounter'), { perAccount, perAddress, windowMs }, get('Clock'), get('Secrets'));
  },
  PasswordRules: (get) => new PasswordRules(get('Settings').passwordMinLength, get('CommonPasswords')),
  NewPasswords: (get) => new NewPasswords(get('PasswordRules'), get('PasswordHasher'), get('Secrets')),
  PasswordCheck: (get) =>
    new PasswordCheck(
      get('UserRepository'),
      get('PasswordHasher'),
      get('Throttle'),
      get('SignInMethods'),
      get('Admission'),
      get('AuditTrail'),
    ),
  BasicCheck: (get) => {
    // A password that a directory has changed must stop working within its recheck interval.
    const intervals = get.sources().flatMap((source) => source.recheck?.intervalMs ?? []);
    const proofs = new HmacProofCache(Math.max(1, Math.min(PROOF_LIFETIME_MS, ...intervals)));
    return new BasicCheck(get('PasswordCheck'), proofs, get('Standing'), get('SuperAdmins'), get('AuditTrail'));
  },
  TokenCheck: (get) =>
    new TokenCheck(
      get('TokenRepository'),
      get('UserRepository'),
      get('ServiceRepository'),
      get('Standing'),
      get('SuperAdmins'),
      get('Clock'),
      get('Secrets'),
    ),
};

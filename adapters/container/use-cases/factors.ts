import { AddPasskey } from '../../../application/factors/add-passkey.ts';
import { BeginPasskey } from '../../../application/factors/begin-passkey.ts';
import { BeginPasskeySignIn } from '../../../application/factors/begin-passkey-sign-in.ts';
import { BeginTotp } from '../../../application/factors/begin-totp.ts';
import { Challenges } from '../../../application/factors/challenges.ts';
import { CodeCheck } from '../../../application/factors/code-check.ts';
import { ConfirmTotp } from '../../../application/factors/confirm-totp.ts';
import { DescribeOwnFactors } from '../../../application/factors/describe-own-factors.ts';
import { DropLostSeeds } from '../../../application/factors/drop-lost-seeds.ts';
import { FactorManager } from '../../../application/factors/factor-manager.ts';
import { FinishSecondStep } from '../../../application/factors/finish-second-step.ts';
import { Passkeys } from '../../../application/factors/passkeys.ts';
import { PendingSeeds } from '../../../application/factors/pending-seeds.ts';
import { RemovePasskey } from '../../../application/factors/remove-passkey.ts';
import { RemoveTotp } from '../../../application/factors/remove-totp.ts';
import { RenamePasskey } from '../../../application/factors/rename-passkey.ts';
import { ReplaceRecoveryCodes } from '../../../application/factors/replace-recovery-codes.ts';
import { ResetFactors } from '../../../application/factors/reset-factors.ts';
import { SecondSteps } from '../../../application/factors/second-steps.ts';
import { SignInWithPasskey } from '../../../application/factors/sign-in-with-passkey.ts';
import { BeginJoiningWithPasskey } from '../../../application/links/begin-joining-with-passkey.ts';
import { CreateResetLink } from '../../../application/links/create-reset-link.ts';
import { InviteUser } from '../../../application/links/invite-user.ts';
import { JoinWithPasskey } from '../../../application/links/join-with-passkey.ts';
import { ReadLink } from '../../../application/links/read-link.ts';
import { RequestPasswordReset } from '../../../application/links/request-password-reset.ts';
import { SetPasswordByLink } from '../../../application/links/set-password-by-link.ts';
import { anySealedSeed, SameKeyBox } from '../../../application/same-key-box.ts';
import { Entrance } from '../../../application/sessions/entrance.ts';
import { SignIn } from '../../../application/sessions/sign-in.ts';
import { totpCodes } from '../../credentials/authenticator-codes.ts';
import { webAuthn } from '../../credentials/webauthn.ts';
import type { Get } from '../bindings.ts';

function passkeyServices(get: Get) {
  const protocol = webAuthn(get('Settings').companyName ?? 'Gatehouse');
  const challenges = new Challenges(get('Leases'), get('HourlyCounts'), get('Clock'), get('Secrets'));
  const passkeys = new Passkeys(protocol, challenges, get('AccountManager'), get('AuditTrail'), get('Clock'));
  return { protocol, challenges, passkeys };
}

function sharedServices(get: Get) {
  const { companyName, publicUrl } = get('Settings');
  return {
    ...passkeyServices(get),
    codes: totpCodes(companyName ?? publicUrl?.hostname ?? 'Gatehouse'),
    throttle: get('CodeThrottle'),
    entrance: new Entrance(get('SessionManager'), get('UserDirectory')),
  };
}

type Shared = ReturnType<typeof sharedServices>;

function signingIn(get: Get, { protocol, challenges, passkeys, codes, throttle, entrance }: Shared) {
  const [users, status] = [get('UserRepository'), get('AccountStatusCheck')];
  const codeCheck = new CodeCheck(
    codes,
    get('SecretBox'),
    throttle,
    get('AccountManager'),
    get('AuditTrail'),
    get('Clock'),
    get('Secrets'),
  );
  const secondSteps = new SecondSteps(codeCheck, passkeys, protocol, challenges);
  return {
    beginPasskeySignIn: new BeginPasskeySignIn(protocol, challenges),
    finishSecondStep: new FinishSecondStep(challenges, users, status, secondSteps, entrance),
    signIn: new SignIn(get('PasswordCheck'), secondSteps, entrance),
    signInWithPasskey: new SignInWithPasskey(
      protocol,
      challenges,
      passkeys,
      users,
      status,
      get('SignInMethods'),
      entrance,
    ),
  };
}

function enrolling(get: Get, { passkeys, codes, throttle }: Shared) {
  const [users, accounts, box] = [get('UserRepository'), get('AccountManager'), get('SecretBox')];
  const factors = new FactorManager(accounts, get('SignInRequirements'), get('Secrets'));
  const pending = new PendingSeeds(get('Leases'), get('Settings').sessionMax);
  const sameKeyBox = new SameKeyBox(
    box,
    async () => (await get('SigningKeyRepository').list())[0]?.sealedPrivateKey ?? anySealedSeed(users),
  );
  return {
    addPasskey: new AddPasskey(passkeys, factors),
    beginPasskey: new BeginPasskey(passkeys),
    beginTotp: new BeginTotp(codes, pending, sameKeyBox),
    confirmTotp: new ConfirmTotp(codes, pending, factors, box, get('Clock')),
    describeOwnFactors: new DescribeOwnFactors(get('SignInRequirements'), get('SignInMethods'), get('Clock')),
    dropLostSeeds: new DropLostSeeds(users, accounts, box),
    removePasskey: new RemovePasskey(factors),
    removeTotp: new RemoveTotp(factors),
    renamePasskey: new RenamePasskey(factors),
    replaceRecoveryCodes: new ReplaceRecoveryCodes(factors, get('Secrets')),
    resetFactors: new ResetFactors(accounts, throttle),
  };
}

function joining(get: Get, { passkeys, entrance }: Shared) {
  const [links, accounts, tokens] = [get('PasswordLinks'), get('AccountManager'), get('TokenManager')];
  return {
    beginJoiningWithPasskey: new BeginJoiningWithPasskey(links, passkeys),
    createResetLink: new CreateResetLink(accounts, links),
    inviteUser: new InviteUser(accounts, get('UserDirectory'), links),
    joinWithPasskey: new JoinWithPasskey(links, passkeys, entrance, get('Secrets')),
    readLink: new ReadLink(links, tokens),
    requestPasswordReset: new RequestPasswordReset(
      get('UserRepository'),
      links,
      get('Postbox'),
      get('HourlyCounts'),
      get('Clock'),
    ),
    setPasswordByLink: new SetPasswordByLink(links, get('NewPasswords'), tokens, get('Throttle'), get('CodeThrottle')),
  };
}

export function factorUseCases(get: Get) {
  const shared = sharedServices(get);
  return { ...signingIn(get, shared), ...enrolling(get, shared), ...joining(get, shared) };
}

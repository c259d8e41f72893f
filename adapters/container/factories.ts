import { setTimeout as sleep } from 'node:timers/promises';
import { EmailOwners, storedAccounts } from '../../application/access/email-owners.ts';
import { GrantValidator } from '../../application/access/grant-validator.ts';
import { bounded } from '../../application/accounts/bounded-user-service.ts';
import { anySealedSeed, SameKeyBox } from '../../application/credentials/same-key-box.ts';
import { RefreshingHeartbeat } from '../../application/sources/refreshing-heartbeat.ts';
import { LeaseManager } from '../../application/support/lease-manager.ts';
import { BulkHasher } from '../../application/transfer/bulk-hasher.ts';
import { PolicyFinder } from '../../domain/access/policy-finder.ts';
import { defencesOf } from '../../domain/defences.ts';
import { EmailTrust } from '../../domain/sources/email-trust.ts';
import { kindsWith } from '../../domain/storage/kinds.ts';
import { PasswordRules } from '../../domain/users/password.ts';
import { totpCodes } from '../credentials/authenticator-codes.ts';
import { rsaKeyMaker } from '../credentials/key-maker.ts';
import { HmacProofCache } from '../credentials/proof-cache.ts';
import { JweSecretBox } from '../credentials/secret-box.ts';
import { webAuthn } from '../credentials/webauthn.ts';
import { BackchannelLogoutSender } from '../provider/logout-sender.ts';
import { Metrics } from '../system/metrics.ts';
import { nodeSecrets } from '../system/node-secrets.ts';
import { scheduler } from '../system/time-slices.ts';
import type { Bindings } from './bindings.ts';
import { contextWordsOf } from './context-words.ts';
import { openMailer } from './mail.ts';
import { channelsOf, outboxHostOf } from './outbox.ts';
import { secretKeyOf } from './stores.ts';
import type { Factories } from './wiring.ts';

const PROOF_LIFETIME_MS = 60_000;

/** What takes more to make than a constructor that names its needs. */
export const factories = {
  secrets: () => nodeSecrets,
  scheduler: () => scheduler,
  metrics: () => new Metrics(),
  mailer: openMailer,
  channels: channelsOf,
  outboxHost: outboxHostOf,
  defences: ({ settings }) => defencesOf(settings),
  sessionLimits: ({ settings, signInMethods }) => ({
    idleMs: settings.sessionIdle,
    maxMs: settings.sessionMax,
    rememberMs: settings.remember ?? null,
    canRecheck: (session) => signInMethods.canRecheck(session),
  }),
  requestLimits: ({ settings }) => ({ maxMs: settings.requestMax, waitMs: settings.requestWait }),
  emailTrust: ({ signInMethods, settings }) => new EmailTrust(signInMethods, settings.trustEmailsFrom),
  policyFinder: ({ accessPolicy, portalPolicies }) =>
    new PolicyFinder(accessPolicy, (names) => portalPolicies.named(names)),
  grantValidator: ({ policyFinder, grants, users, emailTrust, clock, scheduler }) =>
    new GrantValidator({
      policyFinder,
      grants,
      emailOwners: new EmailOwners(storedAccounts(users), emailTrust),
      clock,
      scheduler,
    }),
  boundedUserService: ({ userService }) => bounded(userService),
  flowLeases: ({ flows, clock, secrets }) => new LeaseManager({ leases: flows, clock, secrets }),
  refreshingHeartbeat: ({ heartbeatHandler, sessionRefresher, logger }) =>
    new RefreshingHeartbeat(heartbeatHandler, sessionRefresher, (err) =>
      logger.warn({ err }, 'A sign-in could not be refreshed.'),
    ),

  passwordRules: ({ settings, commonPasswords, defences }) =>
    new PasswordRules(settings.passwordMinLength, commonPasswords, contextWordsOf(settings, defences)),
  bulkHasher: ({ passwordHasher, settings }) => new BulkHasher(passwordHasher, settings.bcryptThreads, sleep),
  proofCache: ({ sources }) => {
    // A password that a directory has changed must stop working within its recheck interval.
    const intervals = sources.flatMap((source) => source.recheck?.intervalMs ?? []);
    return new HmacProofCache(Math.max(1, Math.min(PROOF_LIFETIME_MS, ...intervals)));
  },
  passkeyProtocol: ({ settings }) => webAuthn(settings.companyName ?? 'Gatehouse'),
  authenticatorCodes: ({ settings }) => totpCodes(settings.companyName ?? settings.publicUrl?.hostname ?? 'Gatehouse'),

  secretBox: ({ settings }) => new JweSecretBox(secretKeyOf(settings)),
  seedBox: ({ secretBox, keys, users }) =>
    new SameKeyBox(secretBox, async () => (await keys.list())[0]?.sealedPrivateKey ?? anySealedSeed(users)),
  signingKeyBox: ({ secretBox, users }) => new SameKeyBox(secretBox, () => anySealedSeed(users)),
  keyMaker: () => rsaKeyMaker,
  logoutSender: ({ signingKeys }) => new BackchannelLogoutSender(() => signingKeys.privateKey()),

  collections: (deps) => deps,
  expiring: (deps) => [
    deps.sessionSweeper,
    ...(['failures', 'tokenFamilies', 'tokens', ...kindsWith('expires')] as const).map((kind) => deps[kind]),
    // These also write, which a full disk refuses, so the others free their space first.
    ...[deps.historyCoverage, deps.grantSweeper, deps.requestSweeper, deps.reviewSweeper],
  ],
  apolloImporters: (deps) => deps,
} satisfies Partial<Factories<Bindings>>;

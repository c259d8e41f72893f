import type { ContainerModule } from 'inversify';
import { exceptPortalPolicies } from '../../application/access/grant-validator.ts';
import { HOUR_MS } from '../../domain/durations.ts';
import type { HourlyCounts } from '../../domain/hourly-count.ts';
import { OperatorError } from '../../domain/operator-error.ts';
import type { FailureCounter } from '../../domain/sessions/failure-counter.ts';
import type { Bindings } from './bindings.ts';
import type { Ports } from './ports.ts';
import { unknownName } from './unknown-name.ts';
import { constants, moduleOf } from './wiring.ts';

type NameFor<Port> = { [Name in keyof Bindings]: Port extends Bindings[Name] ? Name : never }[keyof Bindings];

/** The name in the container of each port that a program may replace. */
const BOUND_AS: { readonly [Port in keyof Ports]-?: NameFor<Required<Ports>[Port]> } = {
  UserService: 'userService',
  UserInfoHolder: 'userInfoHolder',
  LogoutHandler: 'logoutHandler',
  SsoHeartbeatHandler: 'heartbeatHandler',
  PermissionValidator: 'validator',
  PasswordHasher: 'passwordHasher',
  CommonPasswords: 'commonPasswords',
  Clock: 'clock',
  UserRepository: 'users',
  AuthorityRepository: 'authorities',
  SessionRepository: 'sessions',
  FailureCounter: 'failures',
  FlowRepository: 'flows',
  GroupRepository: 'groups',
  MembershipRepository: 'memberships',
  GrantRepository: 'grants',
  ResourceRepository: 'resources',
  ServiceRepository: 'services',
  TokenRepository: 'tokens',
  AuditLog: 'audit',
  PortalRepository: 'portals',
  PassRepository: 'passes',
  ChainRepository: 'tokenFamilies',
  ClientTokenRepository: 'clientTokens',
  SigningKeyRepository: 'keys',
};

const DECIDING_PORTS = [
  'PermissionValidator',
  'GrantRepository',
  'UserRepository',
  'MembershipRepository',
  'ServiceRepository',
] as const;

export const ownDecidingPortIn = (overrides: Partial<Ports>): string | null =>
  DECIDING_PORTS.find((port) => overrides[port] !== undefined) ?? null;

const countsIn = (failures: FailureCounter): HourlyCounts => ({
  add: (account, now) => failures.add({ account, network: '' }, now, HOUR_MS),
  removeExpired: async () => 0,
});

export function overridesModule(overrides: Partial<Ports>): ContainerModule {
  const given = Object.entries(overrides).flatMap(([name, port]) => {
    if (port === undefined) return [];
    if (!Object.hasOwn(BOUND_AS, name)) throw new OperatorError(unknownName('port', name, Object.keys(BOUND_AS)));
    return [[BOUND_AS[name as keyof Ports], port] as const];
  });
  // A program that has replaced these two has its instances agree through them, also on leases and hourly limits.
  const { FlowRepository: leases, FailureCounter: failures, PermissionValidator: validator } = overrides;
  return moduleOf({
    ...constants(Object.fromEntries(given)),
    ...(validator && {
      validator: ({ grantValidator }) => exceptPortalPolicies(validator, grantValidator),
      recordingValidator: ({ grantValidator, useRecorder }) =>
        exceptPortalPolicies(validator, grantValidator.witnessedBy(useRecorder)),
    }),
    ...(leases && { leases: () => leases }),
    ...(failures && { hourlyCounts: () => countsIn(failures) }),
  });
}

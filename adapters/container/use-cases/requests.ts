import { ApprovedGrants } from '../../../application/requests/approved-grants.ts';
import { CancelRequest } from '../../../application/requests/cancel-request.ts';
import { DecideRequest } from '../../../application/requests/decide-request.ts';
import { KnownSecrets } from '../../../application/requests/known-secrets.ts';
import { ListRequests } from '../../../application/requests/list-requests.ts';
import { RequestAccess } from '../../../application/requests/request-access.ts';
import { RequestManager } from '../../../application/requests/request-manager.ts';
import { RequestNotices } from '../../../application/requests/request-notices.ts';
import { SelfGrants } from '../../../application/requests/self-grants.ts';
import type { RequestLimits } from '../../../domain/requests/access-request.ts';
import type { Factories, Get } from '../bindings.ts';
import type { Services } from '../service-types.ts';
import type { Settings } from '../settings/definitions.ts';

export const requestLimitsOf = ({ requestMax, requestWait }: Settings): RequestLimits => ({
  maxMs: requestMax,
  waitMs: requestWait,
});

export const requestServices: Factories<
  Pick<Services, 'KnownSecrets' | 'SelfGrants' | 'ApprovedGrants' | 'RequestNotices' | 'RequestManager'>
> = {
  KnownSecrets: (get) => new KnownSecrets(get('ServiceRepository'), get('UserRepository'), get('Facts')),
  SelfGrants: (get) =>
    new SelfGrants(
      get('AccessPolicy'),
      get('PermissionValidator'),
      get('GrantRepository'),
      get('KnownSecrets'),
      get('Clock'),
    ),
  ApprovedGrants: (get) =>
    new ApprovedGrants(
      get('GrantManager'),
      get('UserRepository'),
      get('ResourceDates'),
      get('HistoryRepository'),
      get('Facts'),
      get('Clock'),
    ),
  RequestNotices: (get) =>
    new RequestNotices(
      get('AccessPolicy'),
      get('GrantRepository'),
      get('UserRepository'),
      get('SuperAdmins'),
      get('SignInMethods'),
      get('Postbox'),
      get('Clock'),
    ),
  RequestManager: (get) =>
    new RequestManager(
      get('RequestRepository'),
      get('ApprovedGrants'),
      get('RequestNotices'),
      get('AuditTrail'),
      get('Clock'),
    ),
};

export function requestUseCases(get: Get) {
  const [policy, requests, manager, clock] = [
    get('AccessPolicy'),
    get('RequestRepository'),
    get('RequestManager'),
    get('Clock'),
  ];
  const limits = requestLimitsOf(get('Settings'));
  return {
    cancelRequest: new CancelRequest(manager, clock),
    decideRequest: new DecideRequest(
      policy,
      manager,
      get('ApprovedGrants'),
      get('SelfGrants'),
      get('KnownSecrets'),
      limits,
      clock,
    ),
    listRequests: new ListRequests(
      requests,
      manager,
      get('Guard'),
      get('PermissionValidator'),
      get('ResourceDates'),
      clock,
    ),
    requestAccess: new RequestAccess(
      policy,
      requests,
      manager,
      get('GrantRepository'),
      get('ResourceDates'),
      get('RequestNotices'),
      limits,
      get('HourlyCounts'),
      get('AuditTrail'),
      clock,
      get('Secrets'),
    ),
  };
}

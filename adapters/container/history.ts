import { ResourceDates } from '../../application/access/resource-dates.ts';
import { HistoryBook } from '../../application/history/history-book.ts';
import { HistoryKeeper } from '../../application/history/history-keeper.ts';
import { Moments } from '../../application/history/moments.ts';
import type { Rules } from '../../application/history/rules.ts';
import type { Factories, Get } from './bindings.ts';
import type { Services } from './service-types.ts';

const DECIDING_PORTS = [
  'PermissionValidator',
  'GrantRepository',
  'UserRepository',
  'MembershipRepository',
  'ServiceRepository',
];

export const rulesInForce = (get: Get): Rules => ({
  policy: get('AccessPolicy'),
  superAdmins: get('SuperAdmins'),
  methods: get('SignInMethods'),
});

export const historyServices: Factories<Pick<Services, 'HistoryKeeper' | 'HistoryBook' | 'Moments' | 'ResourceDates'>> =
  {
    HistoryKeeper: (get) =>
      new HistoryKeeper(get('HistoryRepository'), get('UserRepository'), get('Clock'), get('Secrets')),
    HistoryBook: (get) =>
      new HistoryBook(
        get('BookmarkRepository'),
        get('HistoryRepository'),
        get('HistoryKeeper'),
        get('Settings').auditRetention,
        DECIDING_PORTS.find((port) => get('ReplacedPorts').includes(port)) ?? null,
        get('Clock'),
      ),
    Moments: (get) =>
      new Moments(
        {
          users: get('UserRepository'),
          services: get('ServiceRepository'),
          grants: get('GrantRepository'),
          history: get('HistoryRepository'),
        },
        get('HistoryBook'),
        rulesInForce(get),
        get('PermissionValidator'),
        get('PrincipalResolver'),
        get('Clock'),
        get('Scheduler'),
      ),
    ResourceDates: (get) =>
      new ResourceDates(get('AccessPolicy'), get('ResourceRepository'), get('PortalFinder'), get('Facts')),
  };

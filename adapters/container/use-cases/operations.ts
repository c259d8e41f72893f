import { CountSignIns } from '../../../application/audit/count-sign-ins.ts';
import { SearchAudit } from '../../../application/audit/search-audit.ts';
import { GrantSweeper } from '../../../application/history/grant-sweeper.ts';
import { CheckReady } from '../../../application/housekeeping/check-ready.ts';
import { ReadMetrics } from '../../../application/housekeeping/read-metrics.ts';
import { RemoveExpired } from '../../../application/housekeeping/remove-expired.ts';
import { RequestSweeper } from '../../../application/requests/request-sweeper.ts';
import type { Get } from '../bindings.ts';

export const operationUseCases = (get: Get) => ({
  checkReady: new CheckReady(get('Store')),
  countSignIns: new CountSignIns(get('AuditLog'), get('Clock')),
  readMetrics: new ReadMetrics(get('Metrics'), get('Settings').metricsToken, get('Secrets')),
  removeExpired: new RemoveExpired(
    [
      get('SessionRepository'),
      get('FailureCounter'),
      get('FlowRepository'),
      get('LeaseRepository'),
      get('HourlyCounts'),
      get('PassRepository'),
      get('ChainRepository'),
      get('ClientTokenRepository'),
      get('TokenRepository'),
      // These also write, which a full disk refuses, so the others free their space first.
      get('HistoryBook'),
      new GrantSweeper(get('GrantRepository'), get('HistoryKeeper')),
      // A lent grant, and what rests on it, needs its request for as long as it lasts.
      new RequestSweeper(
        get('RequestRepository'),
        get('RequestManager'),
        Math.max(get('Settings').auditRetention, get('Settings').requestMax),
      ),
    ],
    get('AuditLog'),
    get('FactMigration'),
    get('Settings').auditRetention,
    get('Clock'),
  ),
  searchAudit: new SearchAudit(get('AuditLog'), get('AccessPolicy')),
});

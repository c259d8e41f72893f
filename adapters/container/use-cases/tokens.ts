import { CreateService } from '../../../application/tokens/create-service.ts';
import { CreateToken } from '../../../application/tokens/create-token.ts';
import { DeleteService } from '../../../application/tokens/delete-service.ts';
import { ListTokens } from '../../../application/tokens/list-tokens.ts';
import { RevokeToken } from '../../../application/tokens/revoke-token.ts';
import { RotateToken } from '../../../application/tokens/rotate-token.ts';
import { SearchServices } from '../../../application/tokens/search-services.ts';
import type { Get } from '../bindings.ts';

export const tokenUseCases = (get: Get) => ({
  createService: new CreateService(get('ServiceRepository'), get('AuditTrail'), get('Clock'), get('Secrets')),
  createToken: new CreateToken(
    get('AccessPolicy'),
    get('TokenManager'),
    get('SubjectResolver'),
    get('SessionManager'),
    get('Clock'),
  ),
  deleteService: new DeleteService(
    get('ServiceRepository'),
    get('SubjectResolver'),
    get('TokenManager'),
    get('GrantManager'),
    get('HistoryKeeper'),
    get('Facts'),
    get('AuditTrail'),
  ),
  listTokens: new ListTokens(get('TokenManager'), get('SubjectResolver')),
  revokeToken: new RevokeToken(get('TokenManager')),
  rotateToken: new RotateToken(get('TokenManager'), get('SessionManager')),
  searchServices: new SearchServices(get('ServiceRepository')),
});

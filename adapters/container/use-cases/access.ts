import { CheckAccess } from '../../../application/access/check-access.ts';
import { DeleteResource } from '../../../application/access/delete-resource.ts';
import { DescribeSetup } from '../../../application/access/describe-setup.ts';
import { GrantRole } from '../../../application/access/grant-role.ts';
import { ListEntitlements } from '../../../application/access/list-entitlements.ts';
import { ListGrants } from '../../../application/access/list-grants.ts';
import { ListResources } from '../../../application/access/list-resources.ts';
import { RegisterResource } from '../../../application/access/register-resource.ts';
import { RevokeGrant } from '../../../application/access/revoke-grant.ts';
import { VerifyVisit } from '../../../application/access/verify-visit.ts';
import { WhoCan } from '../../../application/access/who-can.ts';
import type { Get } from '../bindings.ts';

export const accessUseCases = (get: Get) => ({
  checkAccess: new CheckAccess(get('AccessPolicy'), get('PermissionValidator'), get('Principals')),
  deleteResource: new DeleteResource(
    get('AccessPolicy'),
    get('ResourceRepository'),
    get('GrantBook'),
    get('AuditTrail'),
  ),
  describeSetup: new DescribeSetup(get('AccessPolicy'), get('SignInMethods'), get('PasswordRules')),
  grantRole: new GrantRole(get('AccessPolicy'), get('Subjects'), get('GrantBook'), get('Clock')),
  listEntitlements: new ListEntitlements(get('Entitlements'), get('Principals')),
  listGrants: new ListGrants(get('AccessPolicy'), get('GrantRepository'), get('Subjects'), get('Clock')),
  listResources: new ListResources(
    get('AccessPolicy'),
    get('ResourceRepository'),
    get('Entitlements'),
    get('Principals'),
  ),
  registerResource: new RegisterResource(
    get('AccessPolicy'),
    get('ResourceRepository'),
    get('GrantRepository'),
    get('GrantBook'),
    get('Subjects'),
    get('AuditTrail'),
    get('Clock'),
  ),
  revokeGrant: new RevokeGrant(get('GrantRepository'), get('GrantBook')),
  verifyVisit: new VerifyVisit(get('AccessPolicy'), get('PermissionValidator'), get('People')),
  whoCan: new WhoCan(
    get('AccessPolicy'),
    get('PermissionValidator'),
    get('Principals'),
    get('GrantRepository'),
    get('UserRepository'),
    get('People'),
    get('SuperAdmins'),
    get('SignInMethods'),
    get('Clock'),
  ),
});

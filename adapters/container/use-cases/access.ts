import { CheckAccess } from '../../../application/access/check-access.ts';
import { DeleteResource } from '../../../application/access/delete-resource.ts';
import { DescribeSetup } from '../../../application/access/describe-setup.ts';
import { FindSubjectUid } from '../../../application/access/find-subject-uid.ts';
import { FindWhomToAsk } from '../../../application/access/find-whom-to-ask.ts';
import { GrantRole } from '../../../application/access/grant-role.ts';
import { ListEntitlements } from '../../../application/access/list-entitlements.ts';
import { ListGrants } from '../../../application/access/list-grants.ts';
import { ListResources } from '../../../application/access/list-resources.ts';
import { RegisterResource } from '../../../application/access/register-resource.ts';
import { RevokeGrant } from '../../../application/access/revoke-grant.ts';
import { VerifyRequest } from '../../../application/access/verify-request.ts';
import { WarnOfGrant } from '../../../application/access/warn-of-grant.ts';
import { WhoCan } from '../../../application/access/who-can.ts';
import { EmptiedNames } from '../../../application/requests/emptied-names.ts';
import type { Get } from '../bindings.ts';
import { requestLimitsOf } from './requests.ts';

export const accessUseCases = (get: Get) => ({
  checkAccess: new CheckAccess(
    get('AccessPolicy'),
    get('PermissionValidator'),
    get('PrincipalResolver'),
    get('StepUps'),
    get('Moments'),
    get('Guard'),
  ),
  deleteResource: new DeleteResource(
    get('AccessPolicy'),
    get('ResourceRepository'),
    get('GrantManager'),
    get('RetiredNames'),
    get('AuditTrail'),
  ),
  describeSetup: new DescribeSetup(
    get('AccessPolicy'),
    get('SignInMethods'),
    get('PasswordRules'),
    get('Settings').secondFactor,
    get('Guard').terms,
    requestLimitsOf(get('Settings')),
  ),
  findWhomToAsk: new FindWhomToAsk(
    get('AccessPolicy'),
    get('GrantRepository'),
    get('UserRepository'),
    get('UserDirectory'),
    get('SuperAdmins'),
    get('Clock'),
  ),
  grantRole: new GrantRole(
    get('AccessPolicy'),
    get('SubjectResolver'),
    get('GrantManager'),
    get('SelfGrants'),
    get('Clock'),
  ),
  listEntitlements: new ListEntitlements(get('Entitlements'), get('PrincipalResolver')),
  listGrants: new ListGrants(get('AccessPolicy'), get('GrantRepository'), get('SubjectResolver'), get('Clock')),
  listResources: new ListResources(
    get('AccessPolicy'),
    get('ResourceRepository'),
    get('GrantRepository'),
    get('Entitlements'),
    get('PrincipalResolver'),
  ),
  registerResource: new RegisterResource(
    get('AccessPolicy'),
    get('ResourceRepository'),
    get('GrantRepository'),
    get('GrantManager'),
    get('SubjectResolver'),
    new EmptiedNames(get('AccessPolicy'), get('Facts'), get('ResourceDates')),
    get('AuditTrail'),
    get('Clock'),
  ),
  revokeGrant: new RevokeGrant(get('GrantRepository'), get('GrantManager')),
  verifyRequest: new VerifyRequest(
    get('AccessPolicy'),
    get('PermissionValidator'),
    get('StepUps'),
    get('UserDirectory'),
  ),
  findSubjectUid: new FindSubjectUid(get('SubjectResolver')),
  warnOfGrant: new WarnOfGrant(
    get('AccessPolicy'),
    get('GrantRepository'),
    get('ResourceRepository'),
    get('SubjectResolver'),
    get('Clock'),
  ),
  whoCan: new WhoCan(get('Moments'), get('ResourceDates'), get('UserDirectory'), get('Scheduler')),
});

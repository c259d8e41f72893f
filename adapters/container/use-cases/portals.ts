import { BeginHandOver } from '../../../application/portals/begin-hand-over.ts';
import { DeletePortal } from '../../../application/portals/delete-portal.ts';
import { FindPortal } from '../../../application/portals/find-portal.ts';
import { FindPortalTarget } from '../../../application/portals/find-portal-target.ts';
import { FinishHandOver } from '../../../application/portals/finish-hand-over.ts';
import { FinishSignOut } from '../../../application/portals/finish-sign-out.ts';
import { GrantEntry } from '../../../application/portals/grant-entry.ts';
import { HandOvers } from '../../../application/portals/hand-overs.ts';
import { HeldPortals } from '../../../application/portals/held-portals.ts';
import { IdentifyVisitor } from '../../../application/portals/identify-visitor.ts';
import { IssueHandOverCode } from '../../../application/portals/issue-hand-over-code.ts';
import { ListMyPortals } from '../../../application/portals/list-my-portals.ts';
import { ListPortalOwners } from '../../../application/portals/list-portal-owners.ts';
import { Passes } from '../../../application/portals/passes.ts';
import type { PortalFinder } from '../../../application/portals/portal-finder.ts';
import { PortalOwners } from '../../../application/portals/portal-owners.ts';
import { SavePortal } from '../../../application/portals/save-portal.ts';
import { SearchPortals } from '../../../application/portals/search-portals.ts';
import { SignOutAtPortal } from '../../../application/portals/sign-out-at-portal.ts';
import { TryAddress } from '../../../application/portals/try-address.ts';
import { VerifyEntry } from '../../../application/portals/verify-entry.ts';
import type { Get } from '../bindings.ts';

function administration(get: Get, finder: PortalFinder) {
  const [portals, grants, subjects] = [get('PortalRepository'), get('GrantManager'), get('SubjectResolver')];
  const [audit, clock] = [get('AuditTrail'), get('Clock')];
  const owners = new PortalOwners(get('GrantRepository'), grants, clock);
  const held = new HeldPortals(get('GrantRepository'), get('PermissionValidator'), clock, get('Scheduler'));
  return {
    deletePortal: new DeletePortal(portals, grants, get('RetiredNames'), audit),
    findPortal: new FindPortal(finder),
    grantEntry: new GrantEntry(finder, subjects, grants, clock),
    listMyPortals: new ListMyPortals(finder, held),
    listPortalOwners: new ListPortalOwners(owners),
    savePortal: new SavePortal(portals, owners, subjects, grants, get('RetiredNames'), audit, clock, get('Secrets')),
    searchPortals: new SearchPortals(finder, held, get('Guard')),
    tryAddress: new TryAddress(finder, get('PrincipalResolver'), get('PermissionValidator')),
  };
}

function visits(get: Get, finder: PortalFinder) {
  const [sessions, leases, clock, secrets] = [get('SessionManager'), get('Leases'), get('Clock'), get('Secrets')];
  const passes = new Passes(get('PassRepository'), get('Settings').sessionMax, clock, secrets);
  const handOvers = new HandOvers(leases, secrets);
  return {
    beginHandOver: new BeginHandOver(secrets),
    findPortalTarget: new FindPortalTarget(finder),
    finishHandOver: new FinishHandOver(handOvers, passes, sessions, get('PortalSignIns'), secrets),
    finishSignOut: new FinishSignOut(leases, get('LogoutHandler'), secrets),
    identifyVisitor: new IdentifyVisitor(finder, passes, sessions, get('CallerFinder')),
    issueHandOverCode: new IssueHandOverCode(finder, handOvers, get('PortalSignIns')),
    signOutAtPortal: new SignOutAtPortal(passes, sessions, leases, secrets),
    verifyEntry: new VerifyEntry(get('PermissionValidator'), get('UserDirectory')),
  };
}

export function portalUseCases(get: Get) {
  const finder = get('PortalFinder');
  return { ...administration(get, finder), ...visits(get, finder) };
}

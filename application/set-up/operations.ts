import { DeleteResource } from '../access/delete-resource.ts';
import { AddGroupMembers } from '../groups/add-group-members.ts';
import { CreateGroup } from '../groups/create-group.ts';
import { DeleteGroup } from '../groups/delete-group.ts';
import { RemoveGroupMembers } from '../groups/remove-group-members.ts';
import { SetGroupManager } from '../groups/set-group-manager.ts';
import type { Needs } from '../needs.ts';
import { SavePortalPolicy } from '../policies/save-portal-policy.ts';
import { DeletePortal } from '../portals/delete-portal.ts';
import { SavePortal } from '../portals/save-portal.ts';
import { SetPortalFindable } from '../portals/set-portal-findable.ts';
import { CreateClientSecret } from '../provider/create-client-secret.ts';
import { CreateService } from '../tokens/create-service.ts';
import { DeleteService } from '../tokens/delete-service.ts';
import type { Instances } from '../use-case/environment.ts';
import { type AllGuarded, guardAll } from '../use-case/use-case.ts';
import { MoveUser } from '../users/move-user.ts';

/** The console's use cases, of which applying is made. */
const CLASSES = {
  AddGroupMembers,
  CreateClientSecret,
  CreateGroup,
  CreateService,
  DeleteGroup,
  DeletePortal,
  DeleteResource,
  DeleteService,
  MoveUser,
  RemoveGroupMembers,
  SavePortal,
  SavePortalPolicy,
  SetGroupManager,
  SetPortalFindable,
};

/** What would do for any one of the constructors has the needs of all. */
export type OperationNeeds = Needs<'recordingGuard'> &
  ((typeof CLASSES)[keyof typeof CLASSES] extends new (deps: infer All) => unknown ? All : never);

export interface Operations {
  /** For their policies, which a plan asks ahead of the change. */
  readonly useCases: Instances<typeof CLASSES>;
  /** Each behind its policy. */
  readonly app: AllGuarded<Instances<typeof CLASSES>>;
}

export function operationsOf(deps: OperationNeeds): Operations {
  const useCases = Object.fromEntries(
    Object.entries(CLASSES).map(([name, Class]) => [name.charAt(0).toLowerCase() + name.slice(1), new Class(deps)]),
  ) as Operations['useCases'];
  // The run as a whole is made durable.
  return { useCases, app: guardAll(useCases, { guard: deps.recordingGuard, store: {} }) };
}

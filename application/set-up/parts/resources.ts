import type { Resource } from '../../../domain/access/resource.ts';
import { describeScope, type Scope } from '../../../domain/access/scope.ts';
import { refusal } from '../../../domain/errors.ts';
import { because } from '../../../domain/reasons/explanation.ts';
import { resourceId } from '../../../domain/set-up/managed.ts';
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import { userSubject } from '../../../domain/subject.ts';
import { mayEnter } from '../../../domain/users/account.ts';
import { resourceScope } from '../../access/resource-scope.ts';
import { registrationEvent } from '../../audit/events.ts';
import type { Draft, Thing } from '../draft.ts';
import type { People } from './people.ts';
import type { WantedGrant } from './wanted-grants.ts';

export interface PlannedResources {
  /** The owners' roles. They are managed as the file's other grants are, so a new owner takes the place of the old. */
  readonly implied: WantedGrant[];
  readonly removed: Scope[];
}

const scopeOf = ({ dimension, value }: Resource): Scope => ({ [dimension]: value });

/** To manage one is to be able to delete it. */
function thingOf(draft: Draft, resource: Resource, path: SetUpPath): Thing {
  const scope = scopeOf(resource);
  const obstacle = draft.obstacleTo(draft.operations.useCases.deleteResource, { scope });
  return { kind: 'resource', id: resourceId(resource), name: describeScope(scope), path, obstacle };
}

function checkWhole({ deps }: Draft, raw: unknown) {
  const named = resourceScope(deps.accessPolicy, raw);
  if (!named.isWhole) throw refusal('registerOneDimension', named);
  return named;
}

export async function planResources(draft: Draft, people: People): Promise<PlannedResources> {
  const { remarks, marks, steps, deps, sight } = draft;
  const { resources: declared = [] } = draft.request.setUp;
  const planned: PlannedResources = { implied: [], removed: [] };
  if (declared.length + marks.ofKind('resource').length === 0) return planned;
  const all = new Map((await draft.stored.resources()).map((resource) => [resource.value, resource]));
  await marks.lookUp('resource', [...all.values()].map(resourceId));
  const seen = new Set<string>();
  for (const [i, it] of declared.entries()) {
    await deps.scheduler.pauseIfDue();
    const path = ['resources', i];
    const named = remarks.checked([...path, 'scope'], () => checkWhole(draft, it.scope));
    const owner = it.owner === undefined ? undefined : await people.find(it.owner, [...path, 'owner']);
    if (!named) continue;
    const { dimension, value, scope } = named;
    if (seen.has(value)) remarks.mistake(path, because('setUpListedTwice', { name: value }));
    seen.add(value);
    if (!(await sight.mayRead(scope))) {
      remarks.mistake(path, because('setUpResourceOfOthers'));
      continue;
    }
    const present = all.get(value);
    const made = { owner: owner?.userId ?? draft.caller.userId, createdAt: deps.clock.now(), pendingFor: null };
    const resource = present ?? { dimension, value, ...made };
    const verdict = await draft.settle({ ...thingOf(draft, resource, path), present: present ? {} : null, wanted: {} });
    if (verdict === 'create') {
      // `registerResource` would make the caller its owner where the file names none.
      steps.add('create', async (call) => {
        await deps.guard.requireDuty(draft.caller, 'configure');
        if (!(await deps.auditTrail.insertOne(call, deps.resources, resource, registrationEvent(resource))))
          throw refusal('setUpOvertaken', { name: value });
      });
    }
    if (!owner) continue;
    const holder = { subject: userSubject(owner), hasLeft: !mayEnter(owner), path: [...path, 'owner'] };
    for (const role of deps.accessPolicy.ownerRoles(scope)) planned.implied.push({ ...holder, ...role });
  }
  for (const resource of all.values()) {
    if (seen.has(resource.value) || !marks.mine('resource', resourceId(resource))) continue;
    await draft.letGo('remove', thingOf(draft, resource, []));
    planned.removed.push(scopeOf(resource));
    steps.add('delete', (call) => draft.operations.app.deleteResource({ scope: scopeOf(resource) }, call));
  }
  return planned;
}

import { refusal } from '../../../domain/errors.ts';
import { because } from '../../../domain/reasons/explanation.ts';
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import { serviceSubject } from '../../../domain/subject.ts';
import { fold } from '../../../domain/text.ts';
import { checkDescription, checkServiceName, type Service } from '../../../domain/tokens/service.ts';
import { subjectEvent } from '../../audit/events.ts';
import type { Call } from '../../use-case/call.ts';
import type { Draft, Thing } from '../draft.ts';

function thingOf(draft: Draft, { uid, name }: Service, path: SetUpPath, isNew = false): Thing {
  const { createService, deleteService } = draft.operations.useCases;
  const obstacle = isNew ? draft.obstacleTo(createService, { name }) : draft.obstacleTo(deleteService, { name });
  return { kind: 'service', id: uid, name, path, obstacle };
}

async function describe(
  { deps, operations }: Draft,
  service: Service,
  description: string | null,
  call: Call,
): Promise<void> {
  await operations.useCases.deleteService.policy(service, call, deps.guard);
  const change = { before: { description: service.description }, after: { description } };
  const event = subjectEvent('service.updated', serviceSubject(service), change);
  const write = async () => (await deps.services.setDescription?.(service.uid, description)) ?? false;
  if (!(await deps.auditTrail.change(call, [event], write))) throw refusal('setUpOvertaken', service);
}

/** Returns all the services that there are afterwards, by folded name. */
export async function planServices(draft: Draft): Promise<Map<string, Service>> {
  const { remarks, marks, stored, steps, operations, outcome, deps, caller } = draft;
  const named = await remarks.named('services', draft.request.setUp.services, checkServiceName);
  const all = new Map((await stored.all(deps.services)).map((service) => [fold(service.name), service]));
  await marks.lookUp(
    'service',
    [...named.keys()].flatMap((key) => all.get(key)?.uid ?? []),
  );
  for (const [key, { name, path, declared }] of named) {
    const description = remarks.checked([...path, 'description'], () => checkDescription(declared.description)) ?? null;
    const present = all.get(key);
    const made = { name, description, createdAt: deps.clock.now(), createdBy: caller.userId };
    const service = present ?? { uid: deps.secrets.newId(), ...made };
    all.set(key, service);
    const verdict = await draft.settle({
      ...thingOf(draft, service, path, !present),
      present: present ? { description: present.description } : null,
      wanted: { description },
      ...(description === null && { disagreements: [] }),
    });
    if (verdict === 'create') {
      outcome.services.added.push(service);
      steps.add('create', (call) => operations.app.createService({ uid: service.uid, name, ...declared }, call));
    } else if (verdict === 'update') {
      if (!deps.services.setDescription) remarks.mistake(path, because('ownServiceRepository'));
      steps.add('create', (call) => describe(draft, service, description, call));
    }
  }
  for (const [key, service] of all) {
    if (named.has(key) || !marks.mine('service', service.uid)) continue;
    // They are its way in, and mean nothing without it.
    const { length: tokens } = await deps.tokenManager.listLive(serviceSubject(service));
    const fields = tokens > 0 ? [{ field: 'tokens', before: tokens, after: 0 }] : [];
    await draft.letGo('remove', thingOf(draft, service, []), fields);
    all.delete(key);
    outcome.services.removed.push(service);
    steps.add('delete', (call) => operations.app.deleteService({ name: service.name }, call));
  }
  return all;
}

import { serviceSubject, subjectKey } from '../../domain/subject.ts';
import { subjectEvent } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { superAdmin } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly name: string;
}

type Deps = Needs<
  'services' | 'subjectResolver' | 'tokenManager' | 'grantManager' | 'historyRecorder' | 'factManager' | 'auditTrail'
>;

export class DeleteService implements UseCase<Input, boolean> {
  readonly policy = superAdmin;

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<boolean> {
    const service = await this.deps.subjectResolver.requireService(input.name);
    const subject = serviceSubject(service);
    await this.deps.tokenManager.revokeAllOf(subject, call);
    await this.deps.grantManager.revokeAllOf(subject, call);
    const event = subjectEvent('service.deleted', subject, {
      before: { name: service.name, description: service.description },
    });
    await this.deps.historyRecorder.keepService(service);
    const isRemoved = await this.deps.auditTrail.change(call, [event], () => this.deps.services.remove(service.uid));
    await this.deps.factManager.forget(subjectKey(subject));
    return isRemoved;
  }
}

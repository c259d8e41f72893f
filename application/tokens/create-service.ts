import { refusal } from '../../domain/errors.ts';
import { serviceSubject } from '../../domain/subject.ts';
import { checkDescription, checkServiceName, type Service } from '../../domain/tokens/service.ts';
import { subjectEvent } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { onDuty } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly name: string;
  /** From a set-up that has recorded it already. */
  readonly uid?: string | undefined;
  readonly description?: string | undefined;
}

export class CreateService implements UseCase<Input, Service> {
  readonly policy = onDuty('configure');

  constructor(private readonly deps: Needs<'services' | 'clock' | 'secrets' | 'auditTrail'>) {}

  async run(input: Input, call: Call): Promise<Service> {
    const name = checkServiceName(input.name);
    const description = checkDescription(input.description);
    const createdBy = callerOf(call).userId;
    const service: Service = {
      uid: input.uid ?? this.deps.secrets.newId(),
      name,
      description,
      createdAt: this.deps.clock.now(),
      createdBy,
    };
    const event = subjectEvent('service.created', serviceSubject(service), { after: { name, description } });
    if (!(await this.deps.auditTrail.insertOne(call, this.deps.services, service, event))) {
      throw refusal('serviceExists', { service: name });
    }
    return service;
  }
}

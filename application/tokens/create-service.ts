import { refusal } from '../../domain/errors.ts';
import { serviceSubject } from '../../domain/subject.ts';
import { checkLine } from '../../domain/text.ts';
import { checkServiceName, MAX_DESCRIPTION_LENGTH, type Service } from '../../domain/tokens/service.ts';
import { subjectEvent } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { onDuty } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly name: string;
  readonly description?: string | undefined;
}

export class CreateService implements UseCase<Input, Service> {
  readonly policy = onDuty('configure');

  constructor(private readonly deps: Needs<'services' | 'clock' | 'secrets' | 'auditTrail'>) {}

  async run(input: Input, call: Call): Promise<Service> {
    const name = checkServiceName(input.name);
    const rule = { label: 'description', field: 'description', maxLength: MAX_DESCRIPTION_LENGTH } as const;
    const description = checkLine(input.description?.trim() ?? '', rule) || null;
    const createdBy = callerOf(call).userId;
    const service: Service = {
      uid: this.deps.secrets.newId(),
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

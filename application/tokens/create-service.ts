import { serviceSubject } from '../../domain/access/subject.ts';
import { conflict } from '../../domain/errors.ts';
import type { Clock, Secrets } from '../../domain/system.ts';
import { checkLine, quote } from '../../domain/text.ts';
import {
  checkServiceName,
  MAX_DESCRIPTION_LENGTH,
  type Service,
  type ServiceRepository,
} from '../../domain/tokens/service.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { subjectEvent } from '../audit/events.ts';
import { type Call, callerOf } from '../call.ts';
import { superAdmin } from '../policies.ts';
import type { UseCase } from '../use-case.ts';

interface Input {
  readonly name: string;
  readonly description?: string | undefined;
}

export class CreateService implements UseCase<Input, Service> {
  readonly policy = superAdmin;

  constructor(
    private readonly services: ServiceRepository,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
    private readonly secrets: Secrets,
  ) {}

  async run(input: Input, call: Call): Promise<Service> {
    const name = checkServiceName(input.name);
    const rule = { label: 'The description', field: 'description', maxLength: MAX_DESCRIPTION_LENGTH };
    const description = checkLine(input.description?.trim() ?? '', rule) || null;
    const createdBy = callerOf(call).userId;
    const service: Service = { uid: this.secrets.newId(), name, description, createdAt: this.clock.now(), createdBy };
    const event = subjectEvent('service.created', serviceSubject(service), { after: { name, description } });
    if (!(await this.audit.insertOne(call, this.services, service, event))) {
      throw conflict(`The service ${quote(name)} already exists.`, 'name');
    }
    return service;
  }
}

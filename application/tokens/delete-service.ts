import { serviceSubject } from '../../domain/access/subject.ts';
import type { ServiceRepository } from '../../domain/tokens/service.ts';
import type { GrantBook } from '../access/grant-book.ts';
import type { Subjects } from '../access/subjects.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { subjectEvent } from '../audit/events.ts';
import type { Call } from '../call.ts';
import { superAdmin } from '../policies.ts';
import type { UseCase } from '../use-case.ts';
import type { TokenBook } from './token-book.ts';

interface Input {
  readonly name: string;
}

export class DeleteService implements UseCase<Input, boolean> {
  readonly policy = superAdmin;

  constructor(
    private readonly services: ServiceRepository,
    private readonly subjects: Subjects,
    private readonly tokens: TokenBook,
    private readonly grants: GrantBook,
    private readonly audit: AuditTrail,
  ) {}

  async run(input: Input, call: Call): Promise<boolean> {
    const service = await this.subjects.requireService(input.name);
    const subject = serviceSubject(service);
    await this.tokens.revokeAllOf(subject, call);
    await this.grants.revokeAllOf(subject, call);
    const event = subjectEvent('service.deleted', subject, {
      before: { name: service.name, description: service.description },
    });
    return this.audit.change(call, [event], () => this.services.remove(service.uid));
  }
}

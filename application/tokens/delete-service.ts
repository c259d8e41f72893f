import { serviceSubject, subjectKey } from '../../domain/access/subject.ts';
import type { ServiceRepository } from '../../domain/tokens/service.ts';
import type { GrantManager } from '../access/grant-manager.ts';
import type { SubjectResolver } from '../access/subject-resolver.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { subjectEvent } from '../audit/events.ts';
import type { Call } from '../call.ts';
import type { Facts } from '../facts/facts.ts';
import type { HistoryKeeper } from '../history/history-keeper.ts';
import { superAdmin } from '../policies.ts';
import type { UseCase } from '../use-case.ts';
import type { TokenManager } from './token-manager.ts';

interface Input {
  readonly name: string;
}

export class DeleteService implements UseCase<Input, boolean> {
  readonly policy = superAdmin;

  constructor(
    private readonly services: ServiceRepository,
    private readonly subjects: SubjectResolver,
    private readonly tokens: TokenManager,
    private readonly grants: GrantManager,
    private readonly history: HistoryKeeper,
    private readonly facts: Facts,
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
    await this.history.keepService(service);
    const isRemoved = await this.audit.change(call, [event], () => this.services.remove(service.uid));
    await this.facts.forget(subjectKey(subject));
    return isRemoved;
  }
}

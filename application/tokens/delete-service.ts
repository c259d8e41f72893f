import { serviceSubject, subjectKey } from '../../domain/subject.ts';
import type { GrantManager } from '../access/grant-manager.ts';
import type { SubjectResolver } from '../access/subject-resolver.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { subjectEvent } from '../audit/events.ts';
import type { TokenManager } from '../credentials/token-manager.ts';
import type { FactManager } from '../facts/fact-manager.ts';
import type { HistoryRecorder } from '../history/history-recorder.ts';
import type { Call } from '../use-case/call.ts';
import type { Needs } from '../use-case/needs.ts';
import { superAdmin } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly name: string;
}

interface Deps extends Needs<'services'> {
  subjectResolver: SubjectResolver;
  tokenManager: TokenManager;
  grantManager: GrantManager;
  historyRecorder: HistoryRecorder;
  factManager: FactManager;
  auditTrail: AuditTrail;
}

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

import { actsAsSuperAdmin } from '../../domain/access/principal.ts';
import { refusal } from '../../domain/errors.ts';
import { serviceSubject, subjectKey } from '../../domain/subject.ts';
import { subjectEvent } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly name: string;
}

type Deps = Needs<
  'services' | 'subjectResolver' | 'tokenManager' | 'grantManager' | 'historyRecorder' | 'factManager' | 'auditTrail'
>;

export class DeleteService implements UseCase<Input, boolean> {
  /** Its grants end with it, so it takes the right to revoke each. */
  readonly policy: PermissionPolicy<Input> = async ({ name }, call, guard) => {
    const caller = callerOf(call);
    if (actsAsSuperAdmin(caller)) return;
    await guard.requireDuty(caller, 'configure');
    const subject = serviceSubject(await this.deps.subjectResolver.requireService(name));
    const [grant] = await guard.beyondReach(caller, await guard.grantsOf([subjectKey(subject)]));
    if (grant) throw refusal('serviceHoldsDuty', { service: subject.name, role: grant.role });
  };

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

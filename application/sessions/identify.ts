import type { SuperAdmins } from '../../domain/authorities/authority.ts';
import type { RequestInfo, UserInfoHolder } from '../../domain/sessions/ports.ts';
import type { Call } from '../call.ts';
import { anyone } from '../policies.ts';
import type { Provisioning } from '../sources/provisioning.ts';
import type { UseCase } from '../use-case.ts';
import { personCaller } from './callers.ts';

/** Finds out who is calling. It runs once, at the start of each request. */
export class Identify implements UseCase<RequestInfo, void> {
  readonly policy = anyone;

  constructor(
    private readonly holder: UserInfoHolder,
    private readonly provisioning: Provisioning,
    private readonly superAdmins: SuperAdmins,
  ) {}

  async run(request: RequestInfo, call: Call): Promise<void> {
    const user = await this.holder.getUser(request);
    if (!user) return;
    call.caller =
      'subjectKeys' in user
        ? user
        : personCaller(await this.provisioning.provision(user, call), this.superAdmins, 'vouched');
  }
}

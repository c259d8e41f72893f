import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import { raisingPortalVersion } from './owner-changes.ts';

interface Input {
  readonly id: string;
}

export class RevokeGrant implements UseCase<Input, boolean> {
  /** Whoever could hand it out. */
  readonly policy: PermissionPolicy<Input> = async ({ id }, call, guard) => {
    const caller = callerOf(call);
    const grant = await this.deps.grants.findById(id);
    if (grant) await guard.requireMayGrant(caller, grant);
  };

  constructor(private readonly deps: Needs<'grants' | 'portals' | 'grantManager'>) {}

  async run({ id }: Input, call: Call): Promise<boolean> {
    const grant = await this.deps.grants.findById(id);
    return (
      grant !== null &&
      raisingPortalVersion(this.deps.portals, grant, () => this.deps.grantManager.revoke([grant], call))
    );
  }
}

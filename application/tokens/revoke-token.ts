import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import { type AboutToken, canOverseeTokens, nameOfOwner } from './policies.ts';

export class RevokeToken implements UseCase<AboutToken, boolean> {
  /** Any token may also revoke itself. */
  readonly policy: PermissionPolicy<AboutToken> = async ({ id }, call, guard) => {
    if (callerOf(call).token?.id === id) return;
    const token = await this.deps.tokenManager.findLive(id);
    if (token) await canOverseeTokens(nameOfOwner(token.owner), call, guard);
  };

  constructor(private readonly deps: Needs<'tokenManager'>) {}

  async run({ id }: AboutToken, call: Call): Promise<boolean> {
    const token = await this.deps.tokenManager.findLive(id);
    return this.deps.tokenManager.revoke(token ? [token] : [], call);
  }
}

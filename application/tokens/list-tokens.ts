import { ownSubject } from '../../domain/sessions/caller.ts';
import { type TokenView, viewToken } from '../credentials/token-manager.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { canOverseeTokens, type TokenOwnerName } from './policies.ts';

export class ListTokens implements UseCase<TokenOwnerName, TokenView[]> {
  readonly writes = 'never';
  readonly policy = canOverseeTokens;

  constructor(private readonly deps: Needs<'tokenManager' | 'subjectResolver'>) {}

  async run({ user, service }: TokenOwnerName, call: Call): Promise<TokenView[]> {
    const isOwn = user === undefined && service === undefined;
    const owner = isOwn ? ownSubject(callerOf(call)) : await this.deps.subjectResolver.find({ user, service });
    return owner ? (await this.deps.tokenManager.listLive(owner)).map(viewToken) : [];
  }
}

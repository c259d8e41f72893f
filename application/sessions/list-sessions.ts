import { checkPage, mapPage, type Page, type PageRequest, slicePage } from '../../domain/paging.ts';
import { type AboutUserOrSelf, selfOrCanManageUser } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { type SessionView, viewSession } from './session-view.ts';

type Input = AboutUserOrSelf & PageRequest;

export class ListSessions implements UseCase<Input, Page<SessionView>> {
  readonly writes = 'never';
  readonly policy = selfOrCanManageUser;

  constructor(private readonly deps: Needs<'sessionManager' | 'accountManager'>) {}

  async run(input: Input, call: Call): Promise<Page<SessionView>> {
    const page = checkPage(input);
    const account = await this.deps.accountManager.find(input.userId ?? callerOf(call).userId);
    const open = account ? await this.deps.sessionManager.listOpen(account) : [];
    return mapPage(slicePage(open, page), (session) => viewSession(session, call));
  }
}

import type { RequestInfo } from '../../domain/sessions/ports.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { anyone } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

/** Finds out who is calling. It runs once, at the start of each request. */
export class Identify implements UseCase<RequestInfo, void> {
  readonly writes = 'ifPossible';
  readonly policy = anyone;

  constructor(private readonly deps: Needs<'callerFinder'>) {}

  async run(request: RequestInfo, call: Call): Promise<void> {
    call.caller = await this.deps.callerFinder.find(request, call);
  }
}

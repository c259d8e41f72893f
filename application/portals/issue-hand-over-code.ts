import { refusal } from '../../domain/errors.ts';
import type { Portal } from '../../domain/portals/portal.ts';
import type { Needs } from '../needs.ts';
import { type Call, sessionOf } from '../use-case/call.ts';
import { bySession } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { HandOvers } from './hand-overs.ts';
import type { PortalSignIns } from './portal-sign-ins.ts';

interface Input {
  readonly url: string;
  readonly state: string;
}

/** The second step, on Gatehouse's host, where the session's cookie is. */
export class IssueHandOverCode implements UseCase<Input, { portal: Portal; code: string }> {
  readonly writes = 'always';
  // Entry is not asked for here, since the pass only says who someone is. Each request to the portal is decided anew.
  readonly policy = bySession;

  constructor(private readonly deps: Needs<'portalFinder'> & { handOvers: HandOvers; portalSignIns: PortalSignIns }) {}

  async run({ url, state }: Input, call: Call): Promise<{ portal: Portal; code: string }> {
    const session = sessionOf(call);
    const found = /^[\da-f]{64}$/.test(state) && (await this.deps.portalFinder.target(url));
    if (!found) throw refusal('brokenHandOver');
    const { portal, url: target } = found;
    await this.deps.portalSignIns.count(session, portal, 'proxy');
    return {
      portal,
      code: await this.deps.handOvers.codeFor(portal, { sessionHash: session.secretHash, state, target }),
    };
  }
}

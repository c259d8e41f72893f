import type { PortalTarget } from '../access/portal-finder.ts';
import type { Needs } from '../needs.ts';
import { anyone } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly url: string;
}

/** For the sign-in page, which names the portal that a visitor is on the way to. */
export class FindPortalTarget implements UseCase<Input, PortalTarget | null> {
  readonly writes = 'never';
  readonly policy = anyone;

  constructor(private readonly deps: Needs<'portalFinder'>) {}

  run({ url }: Input): Promise<PortalTarget | null> {
    return this.deps.portalFinder.target(url);
  }
}

import { isLive } from '../../domain/collection.ts';
import type { Portal } from '../../domain/portals/portal.ts';
import type { Needs } from '../needs.ts';
import { anyone } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly portal: Portal;
  readonly secret: string;
}

/** Digests are compared, so timing tells nothing. */
export class CheckClientSecret implements UseCase<Input, boolean> {
  readonly writes = 'never';
  readonly policy = anyone;

  constructor(private readonly deps: Needs<'clock' | 'secrets'>) {}

  async run({ portal, secret }: Input): Promise<boolean> {
    const secretHash = this.deps.secrets.digest(secret);
    return portal.client.secrets.some((it) => it.secretHash === secretHash && isLive(it, this.deps.clock.now()));
  }
}

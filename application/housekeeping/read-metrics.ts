import type { MetricsReport } from '../../domain/metrics.ts';
import type { Needs } from '../needs.ts';
import { superAdmin } from '../use-case/policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly bearer: string | null;
}

export class ReadMetrics implements UseCase<Input, string> {
  readonly writes = 'never';
  /** A scraper gets a token of its own, which opens nothing else. Digests are compared, so timing tells nothing. */
  readonly policy: PermissionPolicy<Input> = (input, call, guard) => {
    const { bearer } = input;
    if (
      bearer &&
      this.deps.metricsToken &&
      this.deps.secrets.digest(bearer) === this.deps.secrets.digest(this.deps.metricsToken)
    )
      return;
    return superAdmin(input, call, guard);
  };

  constructor(private readonly deps: Needs<'secrets'> & { metrics: MetricsReport; metricsToken: string | undefined }) {}

  run(): Promise<string> {
    return this.deps.metrics.render();
  }
}

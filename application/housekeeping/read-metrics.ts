import type { MetricsReport } from '../../domain/metrics.ts';
import type { Secrets } from '../../domain/system.ts';
import { superAdmin } from '../policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case.ts';

interface Input {
  readonly bearer: string | null;
}

export class ReadMetrics implements UseCase<Input, string> {
  /** A scraper gets a token of its own, which opens nothing else. Digests are compared, so timing tells nothing. */
  readonly policy: PermissionPolicy<Input> = (input, call, guard) => {
    const { bearer } = input;
    if (bearer && this.token && this.secrets.digest(bearer) === this.secrets.digest(this.token)) return;
    return superAdmin(input, call, guard);
  };

  constructor(
    private readonly report: MetricsReport,
    private readonly token: string | undefined,
    private readonly secrets: Secrets,
  ) {}

  run(): Promise<string> {
    return this.report.render();
  }
}

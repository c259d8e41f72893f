import { isSecret } from '../../domain/system.ts';
import type { Needs } from '../needs.ts';
import { anyone } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  /** Those that the browser holds already. One is used again, so that tabs do not pile up cookies. */
  readonly browserSecrets: readonly string[];
}

export interface BrowserMark {
  /** For a cookie on the portal's host. */
  readonly browserSecret: string;
  readonly state: string;
}

/** The first step, on the portal's host: it marks the browser, and stores nothing. */
export class BeginHandOver implements UseCase<Input, BrowserMark> {
  readonly writes = 'never';
  readonly policy = anyone;

  constructor(private readonly deps: Needs<'secrets'>) {}

  async run({ browserSecrets }: Input): Promise<BrowserMark> {
    const browserSecret = browserSecrets.find(isSecret) ?? this.deps.secrets.newSecret();
    return { browserSecret, state: this.deps.secrets.digest(browserSecret) };
  }
}

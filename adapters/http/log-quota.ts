import type { Logger } from '../system/logger.ts';

const WINDOW_MS = 10_000;
const MAX_LINES = 500;
/** So that one sender's flood does not hide everyone else's lines. */
const MAX_LINES_PER_NETWORK = 50;

/** Keeps a flood of requests from becoming a flood of log lines, and says how many it left out. */
export class LogQuota {
  private readonly byNetwork = new Map<string, number>();
  private written = 0;
  private leftOut = 0;

  /** `what` is a plural, such as "refusals". */
  constructor(
    private readonly logger: Logger,
    private readonly what: string,
  ) {}

  allows(network: string): boolean {
    if (this.written === 0) setTimeout(() => this.endWindow(), WINDOW_MS).unref();
    const own = this.byNetwork.get(network) ?? 0;
    if (this.written >= MAX_LINES || own >= MAX_LINES_PER_NETWORK) {
      this.leftOut++;
      return false;
    }
    this.byNetwork.set(network, own + 1);
    this.written++;
    return true;
  }

  private endWindow(): void {
    if (this.leftOut > 0) {
      this.logger.warn(
        { count: this.leftOut },
        `Further ${this.what} in the last ${WINDOW_MS / 1000} s were not logged.`,
      );
    }
    this.byNetwork.clear();
    this.written = 0;
    this.leftOut = 0;
  }
}

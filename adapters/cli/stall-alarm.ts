const SILENCE_SECONDS = 30;
const REPEAT_MS = 15_000;

/** Says why a loop is not doing its work, and says it again while that lasts. Its own timer tells when the loop hangs. */
export class StallAlarm {
  private timer: NodeJS.Timeout | undefined;
  private reason: string | undefined;

  constructor(private readonly say: (reason: string) => void) {
    this.clear();
  }

  raise(reason: string): void {
    if (reason === this.reason) return;
    this.reason = reason;
    clearTimeout(this.timer);
    this.say(reason);
    this.timer = setInterval(() => this.say(reason), REPEAT_MS).unref();
  }

  /** The loop has come round, and all is well. */
  clear(): void {
    this.reason = undefined;
    clearTimeout(this.timer);
    const hangs = `nothing has been synced for over ${SILENCE_SECONDS} seconds. The store or Apollo's database is slow or silent, or another sync holds the lock.`;
    this.timer = setTimeout(() => this.raise(hangs), SILENCE_SECONDS * 1000).unref();
  }
}

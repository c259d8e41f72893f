import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { MetricsReport } from '../../domain/metrics.ts';

export class Metrics implements MetricsReport {
  private readonly registry = new Registry();
  private readonly durations = new Histogram({
    name: 'gatehouse_http_request_duration_seconds',
    help: 'Time to answer, by route pattern and status.',
    labelNames: ['route', 'status'],
    buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5],
    registers: [this.registry],
  });
  private hasProcessMetrics = false;

  /** `route` is a pattern and never a caller's text, so the number of series is bounded. */
  observeRequest(route: string, status: number, seconds: number): void {
    this.durations.observe({ route, status }, seconds);
  }

  gauge(name: string, help: string, read: () => number): void {
    new Gauge({
      name,
      help,
      registers: [this.registry],
      collect() {
        this.set(read());
      },
    });
  }

  render(): Promise<string> {
    // These start observers that cannot be stopped, so they wait until somebody scrapes.
    if (!this.hasProcessMetrics) collectDefaultMetrics({ register: this.registry });
    this.hasProcessMetrics = true;
    return this.registry.metrics();
  }
}

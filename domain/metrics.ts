export interface MetricsReport {
  /** In Prometheus's text format. */
  render(): Promise<string>;
}

import { Gauge, type Registry } from "prom-client";

type Sample = [labels: Record<string, string>, value: number];

export interface GaugeSpec<Reading> {
  name: string;
  help: string;
  labelNames?: string[];
  samples(reading: Reading): number | Sample[];
}

/**
 * Exports gauges that are worked out only when `/metrics` is read. With no reading they have no samples, as a stale
 * value or a zero would mislead an autoscaler. A role that starts twice in one process replaces its gauges.
 */
export function exportGauges<Reading>(
  registry: Registry,
  read: () => Promise<Reading | undefined>,
  specs: GaugeSpec<Reading>[],
): void {
  for (const { name, help, labelNames = [], samples } of specs) {
    registry.removeSingleMetric(name);
    new Gauge({
      name,
      help,
      labelNames,
      registers: [registry],
      async collect() {
        const reading = await read();
        this.reset();
        // A reset leaves a gauge that has no labels at 0.
        this.remove({});
        const found = reading === undefined ? [] : samples(reading);
        if (typeof found === "number") this.set(found);
        else for (const [labels, value] of found) this.set(labels, value);
      },
    });
  }
}

import { until } from "../support/wait.ts";
import type { Query } from "./queries.ts";

type Labels = Record<string, string>;

interface Sample {
  name: string;
  labels: Labels;
  value: number;
}

export async function readSamples(baseUrl: string): Promise<Sample[]> {
  const response = await fetch(`${baseUrl}/metrics`);
  if (!response.ok) throw new Error(`/metrics answered ${response.status}`);
  const lines = (await response.text()).matchAll(/^(\w+)(?:\{(.*)\})? (\S+)$/gm);
  return [...lines].map(([, name = "", labels = "", value]) => ({
    name,
    labels: Object.fromEntries([...labels.matchAll(/(\w+)="([^"]*)"/g)].map(([, label, text]) => [label, text])),
    value: Number(value),
  }));
}

/** The sum of the matching samples, or NaN if there is none. */
export function total(samples: Sample[], name: string, labels: Labels = {}): number {
  const found = samples.filter(
    (sample) =>
      sample.name === `longline_${name}` && Object.entries(labels).every(([key, text]) => sample.labels[key] === text),
  );
  return found.length > 0 ? found.reduce((sum, { value }) => sum + value, 0) : Number.NaN;
}

export type Value = (name: string, labels?: Labels) => number;

/** Scrapes until `condition` holds, and gives the values of that scrape. */
export function scrapeUntil(baseUrl: string, condition: (value: Value) => boolean): Promise<Value> {
  return until(`metrics with ${condition}`, async () => {
    const samples = await readSamples(baseUrl);
    const value: Value = (name, labels) => total(samples, name, labels);
    return condition(value) && value;
  });
}

/** The metrics, labels and exact label values that a query names and the samples lack. */
export function missingFrom(samples: Sample[], { expr, caption }: Query): string[] {
  const grouped = [...expr.matchAll(/by \(([^)]*)\)/g)].flatMap(([, labels = ""]) => labels.split(/, */));
  const quoted = [...caption.matchAll(/\{\{ *(?:\$labels\.)?(\w+)/g)].map(([, label = ""]) => label);
  const selectors = [...expr.matchAll(/(longline_\w+)(?:\{([^}]*)\})?/g)];
  if (selectors.length === 0) return ["any metric of Longline's"];

  const missing = selectors.flatMap(([, name = "", matchers = ""]) => {
    const series = samples.filter((sample) => sample.name === name).map(({ labels }) => labels);
    if (series.length === 0) return [name];
    const matched = [...matchers.matchAll(/(\w+)(=~|!~|!=|=)"([^"]*)"/g)];
    // Prometheus adds `instance`.
    const labels = [...grouped, ...matched.map(([, label = ""]) => label)].filter((label) => label !== "instance");
    const values = matched
      .filter(([, , operator, text = ""]) => operator?.startsWith("=") && /^[\w|]+$/.test(text))
      .flatMap(([, label = "", , text = ""]) => text.split("|").map((value) => ({ label, value })));
    return [
      ...labels.filter((label) => !series.some((each) => label in each)).map((label) => `${name}{${label}}`),
      ...values
        .filter(({ label, value }) => !series.some((each) => each[label] === value))
        .map(({ label, value }) => `${name}{${label}="${value}"}`),
    ];
  });
  return [...missing, ...quoted.filter((label) => !grouped.includes(label)).map((label) => `{{${label}}}`)];
}

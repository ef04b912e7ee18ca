import { fork } from "node:child_process";
import { once } from "node:events";

let batches = 0;

/** Starts `domains` sites in a process of their own, which answer after `latencyMs`. */
export async function startSmallSites(domains: number, latencyMs = 0) {
  const child = fork(new URL("./small-sites-server.ts", import.meta.url), [String(domains), String(latencyMs)]);
  const [origins] = (await once(child, "message")) as [string[]];
  return {
    origin: origins[0] as string,
    /** URLs that have not been given out before, spread evenly over the sites. */
    urls(count: number): string[] {
      const batch = batches++;
      return Array.from({ length: count }, (_, index) => `${origins[index % domains]}/${batch}/${index}`);
    },
    [Symbol.dispose]: () => child.disconnect(),
  };
}

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

export const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] as number;

import type { Runtime } from "@longline/pipeline";
import { repeat } from "./chore.ts";
import { exportClusterGauges } from "./gauges/cluster-gauges.ts";
import { watchForLulls } from "./lull.ts";
import { createUpkeep } from "./upkeep.ts";
import { dispatchWebhooks } from "./webhooks/dispatcher.ts";

export async function startCourier(runtime: Runtime): Promise<{ stop(): Promise<void> }> {
  exportClusterGauges(runtime);
  const stopping = new AbortController();
  const outOfLull = watchForLulls(runtime, stopping.signal);
  const duties = [
    dispatchWebhooks(runtime, stopping.signal, outOfLull),
    ...createUpkeep().map((chore) => repeat(runtime, chore, stopping.signal, outOfLull)),
  ];
  runtime.log.info("courier started");

  return {
    async stop() {
      stopping.abort();
      await Promise.all(duties);
    },
  };
}

import { expect } from "vitest";
import type { Api } from "../support/api.ts";
import { newTeam, startSites } from "../support/crowd.ts";
import { page } from "../support/site.ts";

/** Far longer than these waits need, and far shorter than the timeouts that they must not wait for. */
export const WAIT_MS = 40_000;

/** Another team's three URLs, ready to be sent. Running it fails unless all three are stored. */
export async function prepareSmallJob(cluster: { url: string; api: Api }, html = page("Small")) {
  const [team, sites] = await Promise.all([newTeam(cluster), startSites(3, () => html)]);
  return async function runSmallJob(): Promise<void> {
    const job = await team.startBatch(sites.map((site) => site.url()));
    expect(await job.result(WAIT_MS)).toMatchObject({ status: "completed", completed: 3, errors: [] });
  };
}

import { describe, expect, it, onTestFinished } from "vitest";
import type { Job } from "../support/api.ts";
import { counted, NO_TIMEOUT, newTeam, startBatches, startSites, untilSteady, WITH_TEAMS } from "../support/crowd.ts";
import { anyPage, hang, numbered, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { prepareSmallJob, WAIT_MS } from "./support.ts";

const CONCURRENCY = 16;
const cluster = await sharedCluster({
  ...WITH_TEAMS,
  LONGLINE_FETCHER_CONCURRENCY: String(CONCURRENCY),
  LONGLINE_DOMAIN_RPS: "1",
});

function cancelAfterTest(jobs: Job[]): void {
  onTestFinished(async () => void (await Promise.all(jobs.map((job) => job.cancel()))));
}

/** Starts jobs on hosts that accept and never answer, and waits until the fetcher takes no more of them. */
async function crowdWithSilence({ teams, jobsEach, hostsEach }: Record<string, number>) {
  const { route, requests } = counted(hang);
  const startUrls = async () => {
    const sites = await startSites(hostsEach, route);
    onTestFinished(async () => void (await Promise.all(sites.map((site) => site.close()))));
    return sites.map((site) => site.url());
  };
  for (let started = 0; started < teams; started++) {
    const lists = await Promise.all(Array.from({ length: jobsEach }, startUrls));
    cancelAfterTest(await startBatches(await newTeam(cluster), lists, NO_TIMEOUT));
  }
  await until("the silent hosts to be asked", () => requests.open >= CONCURRENCY, WAIT_MS);
  await untilSteady(() => requests.open);
  return requests;
}

describe("a small job completes before any silent request has ended", () => {
  it.for([
    { crowd: "one job", teams: 1, jobsEach: 1, hostsEach: 60, share: 1 },
    { crowd: "two jobs of one team", teams: 1, jobsEach: 2, hostsEach: 30, share: 1.5 },
    { crowd: "the jobs of three teams", teams: 3, jobsEach: 2, hostsEach: 20, share: 3 },
    { crowd: "a flood of one-URL jobs", teams: 1, jobsEach: 60, hostsEach: 1, share: 1.5 },
  ])("beside $crowd, holding at most $share times LONGLINE_FETCHER_CONCURRENCY", async ({ crowd, share, ...size }) => {
    const runSmallJob = await prepareSmallJob(cluster);
    const requests = await crowdWithSilence(size);

    await runSmallJob();

    expect(requests.closed).toBe(0);
    expect(requests.peak).toBeLessThanOrEqual(share * CONCURRENCY);
  });
});

it("a small job goes ahead of a flood of one-URL jobs that wait for one domain's rate", async () => {
  const runSmallJob = await prepareSmallJob(cluster);
  const limited = await startSite(anyPage);
  const lists = numbered(100).map((path) => [limited.url(path)]);
  cancelAfterTest(await startBatches(await newTeam(cluster), lists));

  await runSmallJob();

  expect(limited.visits.length).toBeLessThan(lists.length / 2);
});

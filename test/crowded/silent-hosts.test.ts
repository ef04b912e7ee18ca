import { expect, it } from "vitest";
import { counted, DEFAULT_POOL, DEFAULT_RATE, NO_TIMEOUT, startSites } from "../support/crowd.ts";
import { anyPage, hang } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { WAIT_MS } from "./support.ts";

const { api } = await sharedCluster({ ...DEFAULT_RATE, ...DEFAULT_POOL });

it("with default limits, a batch stores its healthy pages while 700 silent hosts are all still waited for", async () => {
  const { route, requests } = counted(hang);
  const [silent, healthy] = await Promise.all([startSites(700, route), startSites(100, anyPage)]);

  const urls = [...silent, ...healthy].map((site) => site.url());
  const job = await api.startBatch(urls, NO_TIMEOUT);

  await job.waitFor(({ completed }) => completed >= healthy.length, WAIT_MS);
  await until("every silent host to be asked", () => requests.open + requests.closed >= silent.length, WAIT_MS);
  expect(requests).toMatchObject({ open: silent.length, closed: 0 });
  const stored = (await job.documents()).map(({ metadata }) => metadata.url);
  expect(stored.sort()).toEqual(healthy.map((site) => site.url()).sort());
  await job.cancel();
});

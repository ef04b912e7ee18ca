import { request } from "node:http";
import { afterAll, expect, it } from "vitest";
import { duringOutage } from "../faults/stores.ts";
import { createOwnServers } from "../support/services.ts";
import { anyPage, closeSites, startSite, status } from "../support/site.ts";
import { ownCluster } from "../support/suite.ts";
import { sleep, until } from "../support/wait.ts";
import { urlsOn, waitingFor } from "./support.ts";

afterAll(closeSites);

it("a job that progresses at its domain's rate gives no reason", async (test) => {
  const { api } = await ownCluster(test, { LONGLINE_DOMAIN_RPS: "5" });
  const job = await api.startBatch(urlsOn(await startSite(anyPage), 40));
  let before = await job.waitFor(({ completed }) => completed > 0);
  const judged = [];

  while (before.status === "scraping") {
    const startedAt = Date.now();
    await sleep(600);
    const now = await job.status("?limit=1");
    // On a machine that stalls, the job really is held up.
    if (now.completed > before.completed && Date.now() - startedAt < 1_500) judged.push(now.waiting);
    before = now;
  }

  expect(new Set(judged)).toEqual(new Set([undefined]));
});

it("a status is given before a silent Redis has been given up, and later names the outage", async (test) => {
  const servers = await createOwnServers();
  const { api } = await ownCluster(test, { LONGLINE_RATE_LIMIT_RPM: "100" }, { services: servers });
  const site = await startSite(() => status(429, { "retry-after": "600" }));
  const job = await api.startBatch(urlsOn(site, 20));
  await waitingFor(job, "sitePause");
  await sleep(3_000);

  await duringOutage(servers, "redis", "frozen", async () => {
    const first = await job.status();
    // Had the read waited for Redis, it would have met the end of the connection, and said so.
    expect(first.status).toBe("scraping");
    expect(first.waiting?.map(({ reason }) => reason) ?? []).not.toContain("outage");
    await waitingFor(job, "outage");
  });

  await waitingFor(job, "sitePause");
});

it("a batch whose list is still being uploaded says so", async (test) => {
  const { api, url } = await ownCluster(test);
  const site = await startSite(() => status(404));
  const upload = request(`${url}/v2/batch/scrape/urls`, { method: "POST", headers: { "content-type": "text/plain" } });
  test.onTestFinished(() => void upload.destroy());
  upload.on("error", () => {});
  const listed = async () => (await api.get("/v1/jobs")).body.data[0];
  const line = `${site.url()}\n`;
  // The gateway stores a list in parts, and a repeated URL is fetched once.
  const { id } = await until("the first part to be stored", () => {
    upload.write(line.repeat(5_000));
    return listed();
  });

  expect(await waitingFor(api.job(`/v2/batch/scrape/${id}`), "upload")).toHaveLength(1);
});

import { describe, expect, it } from "vitest";
import { createApi } from "../support/api.ts";
import { spawnRole } from "../support/cluster.ts";
import { createServices } from "../support/services.ts";
import { anyPage, freshHost, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";

const { api } = await sharedCluster();

describe.concurrent("roles in processes of their own", LONG_TIMEOUT, () => {
  it("migrate an empty database at the same moment, answer probes, work together and exit cleanly", async (test) => {
    const { databaseUrl, redisUrl, close } = await createServices();
    const site = await startSite(anyPage);
    // The site holds this port on its own address only, so each role can have it on another.
    const replicas = ["gateway", "fetcher", "courier"].map((role) => {
      const env = { DATABASE_URL: databaseUrl, REDIS_URL: redisUrl, HOST: freshHost(), PORT: String(site.port) };
      const client = createApi(`http://${env.HOST}:${env.PORT}`, "replica-key");
      return { client, started: spawnRole(role, { ...env, LONGLINE_API_KEY: "replica-key" }) };
    });
    test.onTestFinished(async () => {
      await Promise.allSettled(replicas.map(async ({ started }) => (await started).kill("SIGKILL")));
      await close();
    });

    const processes = await Promise.all(replicas.map(({ started }) => started));

    for (const { client } of replicas) {
      for (const path of ["/healthz", "/readyz", "/metrics"]) expect((await client.get(path)).status, path).toBe(200);
    }
    expect((await replicas[0].client.scrape(site.url())).metadata.statusCode).toBe(200);
    const exits = await Promise.all(processes.map((child) => child.kill("SIGTERM")));
    expect(exits.map(({ code }) => code)).toEqual([0, 0, 0]);
  });
});

describe.concurrent("/metrics", () => {
  it("starts every name with longline_, and keeps sites and job ids out of its labels", async () => {
    const site = await startSite(anyPage);
    const job = await api.startBatch([site.url()]);
    await job.result();

    const { text } = await api.get("/metrics");

    const samples = text.split("\n").filter((line) => line && !line.startsWith("#"));
    expect(samples.filter((line) => !line.startsWith("longline_"))).toEqual([]);
    expect(samples).toContainEqual(expect.stringMatching(/^longline_\w*pages\w*_total\S* 1$/));
    expect(text).not.toContain(site.host);
    expect(text).not.toContain(job.id);
  });
});

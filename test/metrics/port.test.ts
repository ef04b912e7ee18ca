import { describe, expect, it } from "vitest";
import { TEST_SETTINGS } from "../support/cluster.ts";
import { spawnLongline } from "../support/process.ts";
import { freshHost, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { readSamples, total } from "./samples.ts";

const cluster = await sharedCluster({ LONGLINE_API_KEY: "metrics-key" }, { workers: [] });
// The sites hold these ports on one address only, so a role can have them on another.
const taken = await startSite({});
const other = await startSite({}, { host: taken.host });
const PORTS = { PORT: String(other.port), LONGLINE_METRICS_PORT: String(taken.port) };

describe.concurrent("LONGLINE_METRICS_PORT", LONG_TIMEOUT, () => {
  it("moves a gateway's metrics off its public port, and brings no API with them", async () => {
    const HOST = freshHost();
    const gateway = await cluster.spawn("gateway", { HOST, ...PORTS });
    const statusOf = async (port, path) => (await fetch(`http://${HOST}:${port}${path}`)).status;

    for (const path of ["/metrics", "/metrics/", "/metrics?a=1"]) expect(await statusOf(other.port, path)).toBe(404);
    expect(await statusOf(other.port, "/readyz")).toBe(200);
    expect(await statusOf(taken.port, "/v2/crawl/active")).toBe(404);
    const samples = await readSamples(`http://${HOST}:${taken.port}`);
    expect(total(samples, "http_request_duration_seconds_count", { status: "404" })).toBe(3);
    expect((await gateway.kill("SIGTERM")).code).toBe(0);
  });

  it("is served by a worker too", async () => {
    const HOST = freshHost();
    await cluster.spawn("courier", { HOST, ...PORTS });

    expect(total(await readSamples(`http://${HOST}:${taken.port}`), "runnable_turns")).toBe(0);
  });

  it.for([
    ["is in use", { HOST: taken.host, PORT: "0" }, "is in use. Set LONGLINE_METRICS_PORT to another"],
    ["is the gateway's own", { HOST: freshHost(), PORT: String(taken.port) }, "LONGLINE_METRICS_PORT must differ"],
  ])("is named when it %s", async ([, env, message]) => {
    const stores = { DATABASE_URL: cluster.databaseUrl, REDIS_URL: cluster.redisUrl };
    const gateway = spawnLongline(["gateway"], { ...TEST_SETTINGS, ...stores, ...PORTS, ...env });

    expect((await gateway.exited).code).not.toBe(0);
    expect(gateway.output()).toContain(message);
  });
});

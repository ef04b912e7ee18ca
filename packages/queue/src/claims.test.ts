import { randomUUID } from "node:crypto";
import { afterAll, describe, expect, it } from "vitest";
import { createServices } from "../../../test/support/services.ts";
import { until } from "../../../test/support/wait.ts";
import { openQueue } from "./queue.ts";

const services = await createServices();
const open = (leaseMs) => openQueue({ url: services.redisUrl, leaseMs, onError() {} });
const [queue, brief] = await Promise.all([open(60_000), open(50)]);
const { claims } = queue;
afterAll(async () => {
  await Promise.all([queue.close(), brief.close()]);
  await services.close();
});

describe("a claim", () => {
  it("goes to the first who asks, and is free once it is ended", async () => {
    const teamId = randomUUID();
    expect(await claims.take(teamId, ["a", "b", "a"])).toEqual([true, true, false]);
    await claims.end(teamId, ["a"]);
    expect([await claims.isBusy(teamId, "a"), await claims.isBusy(teamId, "b")]).toEqual([false, true]);
    expect(await claims.take(teamId, ["a", "b"])).toEqual([true, false]);
  });

  it("lapses when its holder dies, while the team's others are kept", async () => {
    const teamId = randomUUID();
    await brief.claims.take(teamId, ["dead"]);
    await claims.take(teamId, ["alive"]);
    await until("the claim to lapse", async () => !(await claims.isBusy(teamId, "dead")));
    expect(await claims.take(teamId, ["dead", "alive"])).toEqual([true, false]);
  });

  it("is not brought back by a late renewal", async () => {
    const teamId = randomUUID();
    await claims.take(teamId, ["a"]);
    await claims.end(teamId, ["a"]);
    await claims.keep(teamId, ["a"]);
    expect(await claims.isBusy(teamId, "a")).toBe(false);
  });
});

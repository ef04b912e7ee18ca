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
    const domain = randomUUID();
    expect(await claims.take(domain, ["a", "b", "a"])).toEqual([true, true, false]);
    await claims.end(domain, ["a"]);
    expect([await claims.isBusy(domain, "a"), await claims.isBusy(domain, "b")]).toEqual([false, true]);
    expect(await claims.take(domain, ["a", "b"])).toEqual([true, false]);
  });

  it("lapses when its holder dies, while the domain's others are kept", async () => {
    const domain = randomUUID();
    await brief.claims.take(domain, ["dead"]);
    await claims.take(domain, ["alive"]);
    await until("the claim to lapse", async () => !(await claims.isBusy(domain, "dead")));
    expect(await claims.take(domain, ["dead", "alive"])).toEqual([true, false]);
  });

  it("is not brought back by a late renewal", async () => {
    const domain = randomUUID();
    await claims.take(domain, ["a"]);
    await claims.end(domain, ["a"]);
    await claims.keep(domain, ["a"]);
    expect(await claims.isBusy(domain, "a")).toBe(false);
  });
});

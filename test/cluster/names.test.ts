import { lookup } from "node:dns/promises";
import { afterAll, expect, it } from "vitest";
import { startNameServer } from "../support/name-server.ts";
import { anyPage, freshHost, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";

const host = freshHost();
const released = Promise.withResolvers<undefined>();
const nameServer = await startNameServer((name) => {
  if (/^silent\d+\.test$/.test(name)) return released.promise;
  if (name === "broken.test") return { failure: "SERVFAIL" };
  if (name === "barred.test") return { addresses: ["127.0.0.1"] };
  return name === "healthy.test" ? { addresses: [host] } : undefined;
});
afterAll(nameServer.close);
const { api } = await sharedCluster({ LONGLINE_DNS_SERVERS: nameServer.address, LONGLINE_ALLOW_NETWORKS: host });

it("names that get no answer hold up neither a healthy site nor the look-up that the stores use", async () => {
  const site = await startSite(anyPage, { host });
  const names = Array.from({ length: 24 }, (_, index) => `silent${index}.test`);
  const job = await api.startBatch(names.map((name) => `http://${name}:${site.port}/`));
  await until("every silent name to be asked for", () => names.every((name) => nameServer.queriesFor(name) > 0));

  expect((await lookup("localhost", { family: 4 })).address).toBe("127.0.0.1");
  expect((await api.scrape(`http://healthy.test:${site.port}/`)).markdown).toContain("This is the page");
  expect((await job.errors()).errors).toEqual([]);

  released.resolve(undefined);
  expect((await job.result()).errors).toHaveLength(names.length);
});

it.each([
  ["missing.test", "DNS has no address for missing.test"],
  ["broken.test", "DNS gave no answer for broken.test (ESERVFAIL)"],
  ["barred.test", "barred.test resolves to 127.0.0.1, which is a loopback address"],
])("a scrape of %s says why it failed", async (name, reason) => {
  const hidden = await startSite(anyPage, { host: "127.0.0.1" });
  const { body } = await api.post("/v2/scrape", { url: `http://${name}:${hidden.port}/` });
  expect(body).toMatchObject({ success: false, error: expect.stringContaining(reason) });
  expect(hidden.visits).toEqual([]);
});

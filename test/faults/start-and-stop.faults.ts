import { describe, expect, it } from "vitest";
import { spawnLongline } from "../support/process.ts";
import { createOwnServers } from "../support/services.ts";
import { sleep } from "../support/wait.ts";
import { startCrawl } from "./crawl.ts";
import { expectProgress } from "./faults.ts";
import { ROLES } from "./fleet.ts";
import { duringOutage } from "./stores.ts";

// The default. A role keeps a tenth of it for exiting, and a tenth of a few seconds is too little on a busy machine.
const GRACE_SECONDS = 20;
const NAMES = { postgres: ["Postgres", "DATABASE_URL"], redis: ["Redis", "REDIS_URL"] };

describe.concurrent.for([
  ["redis", "crashed"],
  ["redis", "frozen"],
  ["postgres", "crashed"],
  ["postgres", "frozen"],
] as const)("while %s is %s, each role", ([name, outage]) => {
  it("exits on SIGTERM within its grace period, and its successor finishes the crawl", async (test) => {
    const crawl = await startCrawl(test, { LONGLINE_SHUTDOWN_SECONDS: String(GRACE_SECONDS) });
    const { fleet } = crawl;

    await duringOutage(fleet.servers, name, outage, async () => {
      // Long enough for running work to meet the outage.
      await sleep(500);
      const from = performance.now();
      const exits = await Promise.all(ROLES.map((role) => fleet.stop(fleet.current[role], "SIGTERM")));
      expect(performance.now() - from).toBeLessThan(GRACE_SECONDS * 1_000);
      expect(exits).toEqual(ROLES.map(() => ({ code: 0, signal: null })));
    });

    for (const successor of await Promise.all(ROLES.map(fleet.start))) fleet.current[successor.role] = successor;
    await expectProgress(crawl, `every role stopped while ${name} was ${outage}`);
    await crawl.finish();
  });

  it("that starts exits with one line that names the store and its setting", async (test) => {
    const servers = await createOwnServers();
    test.onTestFinished(servers.close);
    const env = { PORT: "0", DATABASE_URL: servers.databaseUrl, REDIS_URL: servers.redisUrl };
    const [store, setting] = NAMES[name];

    await duringOutage(servers, name, outage, async () => {
      const children = ROLES.map((role) => spawnLongline([role], env));
      test.onTestFinished(async () => void (await Promise.all(children.map((child) => child.kill("SIGKILL")))));
      for (const child of children) {
        await child.waitForOutput(/\n/);
        expect(child.output()).toMatch(new RegExp(`^.*${store} is unavailable: .+ Check ${setting}\\.\n$`));
        expect(await child.exited).toEqual({ code: 1, signal: null });
      }
    });
  });
});

import { afterAll, describe, expect, it, type TestContext } from "vitest";
import { showing } from "../browser/app.ts";
import { NO_TIMEOUT, startSites } from "../support/crowd.ts";
import { closeSites, hang } from "../support/site.ts";
import { ownCluster } from "../support/suite.ts";
import { sleep, until } from "../support/wait.ts";

const SHELL = showing('"Drawn by " + "script"');
const SHELLS = 6;
const RENDERER_GONE_AFTER_MS = 40_000;

afterAll(closeSites);

/** A batch of app shells, of which one is loading in the only tab, and the others wait for it. */
async function startWaitingShells(test: TestContext) {
  const cluster = await ownCluster(test, { LONGLINE_RENDERER_CONCURRENCY: "1" });
  const renderer = await cluster.spawn("renderer");
  const answers = Promise.withResolvers<string>();
  // A shell's first request is plain HTTP's, and its second the browser's.
  const sites = await startSites(SHELLS, { "/": ({ nth }) => (nth === 1 ? SHELL : answers.promise) });
  const urls = sites.map((site) => site.url());
  const job = await cluster.api.startBatch(urls, NO_TIMEOUT);
  const requests = () => sites.reduce((sum, site) => sum + site.hits("/"), 0);
  await until("a shell to reach the browser", () => sites.every((site) => site.hits("/")) && requests() > SHELLS);
  return { cluster, renderer, job, requests, answer: () => answers.resolve(SHELL) };
}

describe.concurrent("pages that wait for a browser", () => {
  it.for(["SIGTERM", "SIGKILL"] as const)(
    "end when the last renderer gets %s: shells with a warning, and those that asked for one with an error",
    async (signal, test) => {
      const { cluster, renderer, job, answer } = await startWaitingShells(test);
      const [other] = await startSites(1, hang);
      const asking = await cluster.api.startBatch([other.url()], { waitFor: 1, ...NO_TIMEOUT });

      await renderer.kill(signal);
      answer();

      const advice = expect.stringContaining("`longline renderer`");
      const shell = { warning: advice, metadata: { renderedWith: "http", quality: "appShell" } };
      expect(await job.result(2 * RENDERER_GONE_AFTER_MS)).toMatchObject({
        status: "completed",
        errors: [],
        documents: Array(SHELLS).fill(shell),
      });
      expect((await asking.result()).errors).toMatchObject([{ code: "BROWSER_UNAVAILABLE", error: advice }]);
    },
  );

  it("are all rendered after a rolling restart, however long they have waited", async (test) => {
    const { cluster, renderer: first, job, requests, answer } = await startWaitingShells(test);

    // Once with a gap in which no renderer runs, and once with the successor started first.
    await first.kill("SIGTERM");
    const firstCountsAsGone = sleep(RENDERER_GONE_AFTER_MS + 10_000);
    const before = requests();
    await sleep(5_000);
    const second = await cluster.spawn("renderer");
    await until("the second renderer to take a page", () => requests() > before);
    await firstCountsAsGone;
    await cluster.spawn("renderer");
    await second.kill("SIGTERM");
    answer();

    const { documents, errors } = await job.result();
    expect(errors).toEqual([]);
    expect(documents.map(({ metadata, warning }) => [metadata.renderedWith, warning])).toEqual(
      Array(SHELLS).fill(["playwright", undefined]),
    );
    for (const { markdown } of documents) expect(markdown).toContain("Drawn by script");
  });
});

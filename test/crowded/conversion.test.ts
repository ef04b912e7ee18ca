import { availableParallelism } from "node:os";
import { expect, it } from "vitest";
import { startSites, WITH_TEAMS } from "../support/crowd.ts";
import { article, longPdf } from "../support/heavy-pages.ts";
import { sharedCluster } from "../support/suite.ts";
import { prepareSmallJob, WAIT_MS } from "./support.ts";

// Thirty for each conversion thread. Few of them are converted, since the job is cancelled.
const PDFS = 30 * Math.max(2, Math.min(availableParallelism(), 8));

const cluster = await sharedCluster(WITH_TEAMS);

it("a small job of 100 KB pages completes while most of another team's long PDFs wait to be converted", async () => {
  const runSmallJob = await prepareSmallJob(cluster, article(100_000));
  const pdf = longPdf();
  const sites = await startSites(PDFS, () => pdf);
  const pdfs = await cluster.api.startBatch(sites.map((site) => site.url("/report.pdf")));
  const before = await pdfs.waitFor(({ completed }) => completed > 0, WAIT_MS);

  await runSmallJob();

  const after = await pdfs.status("?limit=1");
  await pdfs.cancel();
  expect(before.data[0].markdown).toContain("The boats leave the harbour");
  expect(after.completed - before.completed).toBeLessThan((PDFS - before.completed) / 2);
});

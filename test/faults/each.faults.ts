import { describe, it } from "vitest";
import { startCrawl } from "./crawl.ts";
import { expectProgress, FAULTS } from "./faults.ts";

// Longer than a lease, and than a receiver's time to answer.
const FAULT_MS = 12_000;

describe.concurrent("a crawl with a webhook loses nothing to", () => {
  for (const [name, strike] of Object.entries(FAULTS)) {
    it(name, async (test) => {
      const crawl = await startCrawl(test);
      await strike(crawl, FAULT_MS);
      await expectProgress(crawl, name);
      await crawl.finish();
    });
  }
});

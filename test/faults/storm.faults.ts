import { createHash, randomInt } from "node:crypto";
import { it } from "vitest";
import { sleep } from "../support/wait.ts";
import { BATCH_SETTINGS, startBatch } from "./batch.ts";
import { startCrawl } from "./crawl.ts";
import { expectProgress, FAULTS, type Fault } from "./faults.ts";

const SEED = process.env.FAULT_SEED || String(randomInt(1_000_000));

/** A number from 0 to 1 that depends only on the seed and on what it is for. */
const draw = (purpose: string) => createHash("sha256").update(`${SEED} ${purpose}`).digest().readUInt32BE() / 2 ** 32;

it(`a crawl and a batch with a destination lose nothing to a storm of every fault (FAULT_SEED=${SEED})`, async (test) => {
  process.stdout.write(`To repeat this storm: FAULT_SEED=${SEED} npm run test:faults -- storm\n`);
  const crawl = await startCrawl(test, BATCH_SETTINGS);
  const batch = await startBatch(test, crawl);
  const faults: Record<string, Fault> = { ...FAULTS, "a bucket that is down": (_, forMs) => batch.bucketOutage(forMs) };
  const storm = Object.entries(faults).sort(([one], [other]) => draw(one) - draw(other));

  for (const [name, strike] of storm) {
    process.stdout.write(`Storm: ${name}\n`);
    await batch.append();
    await strike(crawl, 1_000 + 4_000 * draw(`length of ${name}`));
    // Too short for a recovery, so the next fault meets what this one left.
    await sleep(1_500 * draw(`lull after ${name}`));
  }

  await expectProgress(crawl, "the storm");
  await batch.finish();
  await crawl.finish();
});

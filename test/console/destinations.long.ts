import { afterAll, describe, expect, it } from "vitest";
import { article } from "../destinations/support.ts";
import { createApi } from "../support/api.ts";
import { BUCKET_KEYS, BUCKET_SETTINGS, startBucket } from "../support/bucket.ts";
import { startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { sharedBrowser } from "./browser.ts";

const bucket = await startBucket();
afterAll(bucket.close);
const cluster = await sharedCluster({
  ...BUCKET_SETTINGS,
  LONGLINE_API_KEY: "operator",
  LONGLINE_DESTINATIONS: JSON.stringify({ lake: bucket.destination("lake") }),
});
const openTab = await sharedBrowser();

/** Opens a job whose destination was accepted, and whose parts the bucket then refuses. */
async function withFailingJob(test, destination) {
  const { key } = await createTeam(cluster);
  const refusal = { status: 403, code: "AccessDenied", message: "&lt;b&gt;No&lt;/b&gt;" };
  bucket.misbehave(({ key }) => (key.includes("part-") ? refusal : undefined));
  const site = await startSite({ "/": article("Tides") });
  await createApi(cluster.url, key).startBatch([site.url()], { name: "Lake", destination });
  const opened = await openTab(test, cluster.url, { key });
  await opened.see("Destination failing");
  await opened.follow("Lake");
  await opened.see("AccessDenied");
  await opened.press("Give up");
  await opened.press("Give up destination");
  await opened.tab.getByText("Given up", { exact: true }).waitFor();
  bucket.misbehave();
  return opened;
}

describe("a destination that fails", () => {
  it("shows its error, is given up, and is written after all with new keys", async (test) => {
    const { tab, see, press, faults } = await withFailingJob(test, bucket.destination("own"));
    expect(await tab.locator("main b").count()).toBe(0);
    await press("Try again");
    await tab.getByLabel("Access key id").fill("AKIAWRONG");
    await tab.getByLabel("Secret access key").fill(BUCKET_KEYS.secretAccessKey);
    await press("Use these keys");
    expect(await tab.locator("dialog [role=alert]").textContent()).toContain("InvalidAccessKeyId");
    await tab.getByLabel("Access key id").fill(BUCKET_KEYS.accessKeyId);
    await tab.keyboard.press("Enter");

    await see("/own/_manifest.json");
    await see("1 row in 1 part, as Parquet");
    expect(bucket.manifest("own").rows).toBe(1);
    expect(await tab.content()).not.toContain(BUCKET_KEYS.accessKeyId);
    expect(faults).toEqual([]);
  });

  it("is tried again without asking for keys, if it is the operator's", async (test) => {
    const { see, press } = await withFailingJob(test, "lake");
    await press("Try again");
    await see("_manifest.json");
  });
});

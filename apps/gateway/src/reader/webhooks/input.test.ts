import { describe, expect, it } from "vitest";
import { createHarness, PAGE_URL } from "../../../test/harness.ts";

const url = "https://receiver.test/hook";

const BAD_IN_BOTH_DIALECTS = [
  [{ url: undefined }, "url"],
  [{ url: "receiver.test/?token=sesame" }, "url"],
  [{ url: "sesame:password@receiver.test" }, "url"],
  [{ url: "https://user:sesame@receiver.test:99999/" }, "url"],
  [{ events: [] }, "events"],
  [{ events: "sesame" }, "events"],
  [{ events: ["sesame"] }, "events.0"],
  [{ events: [null] }, "events.0"],
  [{ headers: ["sesame"] }, "headers"],
  [{ headers: { "X-Token": "sesame\r\nHost: other" } }, "headers.X-Token"],
  [{ headers: { "X-Token": "sesame ✓" } }, "headers.X-Token"],
  [{ headers: { "X-Token": { value: "sesame" } } }, "headers.X-Token"],
  [{ headers: { "Content-Length": "sesame" } }, "headers.Content-Length"],
  [{ headers: { "Webhook-Signature": "sesame" } }, "headers.Webhook-Signature"],
];

const BAD_SECRETS = ["sesame", "sesame".repeat(43), "whsec_sesame is not base64", "sesame sesame sesame\0"];

function expectRefusal({ status, text }, field) {
  expect([status, text]).toEqual([400, expect.stringContaining(`"${field}: `)]);
  expect(text).not.toContain("sesame");
}

describe("a bad webhook is refused by its field's name, and no value is repeated", () => {
  it.each([
    ...BAD_IN_BOTH_DIALECTS,
    [{ metadata: ["sesame"] }, "metadata"],
    [{ metadata: { deep: [{ "sesame\0": 1 }] } }, "metadata"],
    [{ metadata: { long: "sesame".repeat(10_000) } }, "metadata"],
  ])("on a crawl or a batch: case %#", async (fields, field) => {
    const { submit, jobs } = createHarness();
    for (const path of ["/v1/crawl", "/v2/crawl", "/v1/batch/scrape", "/v2/batch/scrape"]) {
      expectRefusal(await submit(path, { urls: [PAGE_URL], webhook: { url, ...fields } }), `webhook.${field}`);
    }
    expect([...jobs.startCrawl.mock.calls, ...jobs.startBatch.mock.calls]).toEqual([]);
  });

  it.each([true, 7, ["sesame"]].map((webhook) => [webhook]))("that is %j", async (webhook) => {
    expectRefusal(await createHarness().submit("/v2/crawl", { webhook }), "webhook");
  });

  it.each([...BAD_IN_BOTH_DIALECTS, ...BAD_SECRETS.map((secret) => [{ secret }, "secret"])])(
    "on a read or a subscription: %j",
    async (fields, field) => {
      const { send } = createHarness();
      const webhook = { url, events: ["job.page"], ...fields };
      expectRefusal(await send("POST", "/v1/read", { urls: [PAGE_URL], webhook }), `webhook.${field}`);
      expectRefusal(await send("POST", "/v1/webhooks", { name: "Index", ...webhook }), field);
    },
  );
});

describe("a webhook that nothing would call is named in warning", () => {
  it.each([
    ["/v1/scrape", { webhook: url }, "webhook"],
    ["/v2/scrape", { webhook: url }, "webhook"],
    ["/v2/map", { webhook: url }, "webhook"],
    ["/v2/crawl", { scrapeOptions: { webhook: url } }, "scrapeOptions.webhook"],
  ])("on %s with %j", async (path, options, name) => {
    const { status, body } = await createHarness().submit(path, options);
    expect([status, body.warning]).toEqual([200, expect.stringContaining(name)]);
  });
});

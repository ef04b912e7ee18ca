// Tracks the prices on some pages every morning, and prints them now. The server needs a model.
//
//   node examples/price-tracker.js URL...
//
// Run it again to see what has changed. Set WEBHOOK_URL to be told of each change.
import { call, fail, poll } from "./longline.js";

const urls = process.argv.slice(2);
if (urls.length === 0) fail("Usage: node examples/price-tracker.js URL...");

const schema = { name: "string", price: "number", currency: "string" };
const tracker = {
  name: "Price tracker",
  schedule: { text: "daily at 7:00", timezone: Intl.DateTimeFormat().resolvedOptions().timeZone },
  targets: [
    { type: "scrape", urls, scrapeOptions: { formats: [{ type: "changeTracking", modes: ["json"], schema }] } },
  ],
  webhook: process.env.WEBHOOK_URL,
};

const earlier = (await call("GET", "/v2/monitor?limit=100")).data.find(({ name }) => name === tracker.name);
const { data: monitor } = await call(earlier ? "PATCH" : "POST", `/v2/monitor/${earlier?.id ?? ""}`, tracker);

const { id } = await call("POST", `/v2/monitor/${monitor.id}/run`);
const { data: check } = await poll(`/v2/monitor/${monitor.id}/checks/${id}`, ({ data }) => data.finishedAt);

for (let { pages, next } = check; pages; { pages, next } = next ? (await call("GET", next)).data : {}) {
  for (const { url, status, snapshot, diff, error } of pages) {
    console.log(
      JSON.stringify({ url, status, ...snapshot?.json, was: diff?.json.price?.previous, error: error ?? undefined }),
    );
  }
}
if (check.error) fail(check.error);

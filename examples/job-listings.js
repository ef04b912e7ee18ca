// Collects the openings on a job board, one JSON object a line. The server needs a model.
//
//   node examples/job-listings.js https://example.com/jobs/ > jobs.jsonl
import { call, fail, poll } from "./longline.js";

const [board] = process.argv.slice(2);
if (!board) fail("Usage: node examples/job-listings.js URL");

const { id } = await call("POST", "/v2/extract", {
  urls: [`${board.replace(/\/?\*?([?#].*)?$/, "")}/*`],
  prompt: "The job that this page describes in full. A page that only lists jobs has none.",
  schema: { jobs: [{ title: "string", location: "string", salary: "string" }] },
  showSources: true,
  limit: 200,
});
const { data, sources, warning, error } = await poll(`/v2/extract/${id}`, ({ status }) => status !== "processing");
if (!data) fail(error ?? "The job was cancelled.");

for (const [index, job] of (data.jobs ?? []).entries()) {
  console.log(JSON.stringify({ ...job, url: sources[`jobs[${index}]`]?.[0] }));
}
if (warning) console.error(warning);

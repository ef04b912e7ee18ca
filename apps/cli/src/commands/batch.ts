import { LIST_FORMATS } from "@longline/lists";
import type { Api } from "../client/api.ts";
import type { Invocation } from "../command-line/command.ts";
import { fetchOptionsOf } from "../command-line/fetch-options.ts";
import { maxAgeMs, oneOf } from "../command-line/values.ts";
import { partlyFailed, usageError } from "../errors.ts";
import { inChunks } from "../jobs/chunks.ts";
import { jobFieldsOf } from "../jobs/job-fields.ts";
import { countOf } from "../jobs/progress.ts";
import { runJob } from "../jobs/run-job.ts";
import { asJsonLine, print, showStatus, tell } from "../output.ts";
import { unlessStopped } from "../stop-signal.ts";
import { type ListEntry, loadList, openList } from "../url-list/load.ts";

export async function batch(invocation: Invocation): Promise<void> {
  const { args, options, flags, stop } = invocation;
  const [file = ""] = args;
  const { column: urlColumn, "id-column": idColumn, "metadata-columns": metadataColumns, encoding } = options;
  const format = options.format === undefined ? undefined : oneOf("--format", options.format, LIST_FORMATS);
  if (flags.has("json") && !flags.has("dry-run"))
    throw usageError("--json is for --dry-run. Pages are JSON Lines anyway.");
  const pageOptions = { maxAge: maxAgeMs(options["max-age"]), ...fetchOptionsOf(invocation) };
  const fields = jobFieldsOf(invocation);

  // The whole list is read first, so that a fault near its end starts nothing.
  const list = loadList(openList(file), { urlColumn, idColumn, metadataColumns, encoding, format });
  const { entries, repeats, rejected, notes } = await unlessStopped(stop, list);
  for (const message of notes.concat(rejected)) tell(message);
  if (repeats > 0) tell(`Left out ${countOf(repeats, "repeat")}: each URL is fetched once.`);
  const chunks = inChunks(entries);
  const [first, ...rest] = chunks;
  if (!first) throw usageError(`${file === "-" ? "Standard input" : file} holds no URL.`);

  if (flags.has("dry-run")) {
    const lines = flags.has("json") ? entries.map(asJsonEntry) : [...new Set(entries.map(asUrlLine))];
    for (const chunk of inChunks(lines)) await unlessStopped(stop, print(chunk.join("")));
  } else {
    let adapt = (chunk: ListEntry[]) => chunk;
    await runJob(invocation, {
      kind: "batch",
      async start(api) {
        if (!(await canSendLabels(api, entries, options))) adapt = (chunk) => chunk.map(urlOf);
        return api.jobs.startBatch({ ...fields, urls: adapt(first), ...pageOptions });
      },
      async fill(api, id) {
        for (const [index, chunk] of rest.entries()) {
          showStatus(
            () => `Sending ${countOf(entries.length, "URL")}: ${Math.floor((100 * (index + 1)) / chunks.length)}%`,
          );
          const { warning } = await api.jobs.append(id, adapt(chunk));
          if (warning) tell(warning);
        }
      },
    });
  }
  if (rejected.length > 0) throw partlyFailed(`${countOf(rejected.length, "row")} of the list gave no URL.`);
}

/** An outdated server takes only URLs. Ids that were merely found in the list are then left out, as they used to be. */
async function canSendLabels(api: Api, entries: ListEntry[], options: Invocation["options"]): Promise<boolean> {
  if (entries.every((entry) => typeof entry === "string") || (await api.jobs.isCurrent())) return true;
  const asked = ["id-column", "metadata-columns"].filter((name) => options[name] !== undefined);
  if (asked.length > 0) await api.jobs.requireCurrent(`--${asked.join(" and --")}`);
  tell("The server is too old for ids and metadata, so the results will not have them.");
  return false;
}

const urlOf = (entry: ListEntry) => (typeof entry === "string" ? entry : entry.url);
const asUrlLine = (entry: ListEntry) => `${urlOf(entry)}\n`;
const asJsonEntry = (entry: ListEntry) => asJsonLine(typeof entry === "string" ? { url: entry } : entry);

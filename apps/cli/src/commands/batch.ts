import type { Invocation } from "../command-line/command.ts";
import { maxAgeMs, oneOf } from "../command-line/values.ts";
import { partlyFailed, usageError } from "../errors.ts";
import { inChunks } from "../jobs/chunks.ts";
import { jobFieldsOf } from "../jobs/job-fields.ts";
import { countOf } from "../jobs/progress.ts";
import { runJob } from "../jobs/run-job.ts";
import { print, showStatus, tell } from "../output.ts";
import { unlessStopped } from "../stop-signal.ts";
import { loadList } from "../url-list/load.ts";
import { FORMATS, readUrlList } from "../url-list/read.ts";

export async function batch(invocation: Invocation): Promise<void> {
  const { args, options, flags, stop } = invocation;
  const [file = ""] = args;
  const { column, encoding } = options;
  const format = options.format === undefined ? undefined : oneOf("--format", options.format, FORMATS);
  const maxAge = maxAgeMs(options["max-age"]);
  const fields = jobFieldsOf(invocation);

  // The whole list is read first, so that a fault near its end starts nothing.
  const list = readUrlList(await unlessStopped(stop, loadList(file)), { column, encoding, format });
  const { urls, repeats, rejected, notes } = list;
  for (const message of notes.concat(rejected)) tell(message);
  if (repeats > 0) tell(`Left out ${countOf(repeats, "repeat")}: each URL is fetched once.`);
  const chunks = inChunks(urls);
  const [first, ...rest] = chunks;
  if (!first) throw usageError(`${file === "-" ? "Standard input" : file} holds no URL.`);

  if (flags.has("dry-run")) {
    for (const chunk of chunks) await unlessStopped(stop, print(`${chunk.join("\n")}\n`));
  } else {
    await runJob(invocation, {
      kind: "batch",
      start: (api) => api.jobs.startBatch({ ...fields, urls: first, maxAge }),
      async fill(api, id) {
        for (const [index, chunk] of rest.entries()) {
          showStatus(
            () => `Sending ${countOf(urls.length, "URL")}: ${Math.floor((100 * (index + 1)) / chunks.length)}%`,
          );
          const { warning } = await api.jobs.append(id, chunk);
          if (warning) tell(warning);
        }
      },
    });
  }
  if (rejected.length > 0) throw partlyFailed(`${countOf(rejected.length, "row")} of the list gave no URL.`);
}

import { hasEnded } from "./calls.ts";
import { createCursor } from "./cursor.ts";
import { ConnectionError, UnexpectedResponseError } from "./errors.ts";
import { linesOf } from "./lines.ts";
import { outdatedServer } from "./outdated.ts";
import { requireAmounts, sleep } from "./timing.ts";
import type { Transport } from "./transport.ts";
import type { ExportOptions, ExportStart, JobRow, JobStatus, PollOptions } from "./types.ts";

const JSON_LINES = "application/x-ndjson";

function startOf(headers: Headers): ExportStart {
  const lastSequence = headers.get("x-last-sequence");
  return {
    total: Number(headers.get("x-total-count")),
    status: headers.get("x-job-status") as JobStatus,
    ...(lastSequence !== null && { lastSequence: Number(lastSequence) }),
  };
}

function rowOf(line: string): JobRow {
  try {
    return JSON.parse(line);
  } catch (cause) {
    const message = `A line of the export is not JSON: ${JSON.stringify(line.slice(0, 200))}`;
    throw new UnexpectedResponseError("unexpected_response", message, { cause });
  }
}

/** `fetch` asks for gzip and unpacks it. After a cut, the next request begins at the first row that is missing. */
export async function* exportRows(
  { download, pause }: Transport,
  path: string,
  { signal, onStart, ...filter }: ExportOptions,
): AsyncGenerator<JobRow, void> {
  const cursor = createCursor(filter);
  let hasStarted = false;
  for (let retries = 0; ; retries += 1) {
    try {
      const { headers, text, close } = await download({ path: `${path}?${cursor.query()}`, signal }, JSON_LINES);
      try {
        const start = startOf(headers);
        // A server that sends no sequence ignores every option, and begins at the first row.
        const isOutdated = start.lastSequence === undefined;
        if (isOutdated && cursor.isFiltered) throw outdatedServer("filter a job's results");
        const unwanted = isOutdated ? cursor.skip() : 0;
        if (!hasStarted) onStart?.({ ...start, total: Math.max(0, start.total - unwanted) });
        hasStarted = true;

        let lines = 0;
        for await (const line of linesOf(text)) {
          signal?.throwIfAborted();
          if (++lines <= unwanted) continue;
          const row = rowOf(line);
          cursor.pass(row);
          retries = 0;
          yield row;
        }
        // A proxy may end a cut answer as if it were whole.
        if (lines >= start.total) return;
        throw new ConnectionError("connection_failed", `The export ended after ${lines} of its ${start.total} lines.`);
      } finally {
        close();
      }
    } catch (error) {
      await pause(error, retries, { signal });
    }
  }
}

export async function* pollRows(
  transport: Transport,
  path: string,
  { after = -1, pollMs = 1_000, ...options }: PollOptions,
): AsyncGenerator<JobRow, void> {
  requireAmounts({ pollMs });
  for (;;) {
    let isRunning = false;
    const onStart = ({ status, lastSequence = after }: ExportStart) => {
      isRunning = !hasEnded({ status });
      after = Math.max(after, lastSequence);
    };
    for await (const row of exportRows(transport, path, { ...options, after, onStart })) {
      // Untried URLs have no sequence. If the job ended during this round, the next one lists them again.
      if (row.sequence === null && isRunning) continue;
      after = Math.max(after, row.sequence ?? after);
      yield row;
    }
    if (!isRunning) return;
    await sleep(pollMs, options.signal);
  }
}

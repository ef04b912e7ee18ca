import type { Transport } from "./transport.ts";
import type { ExportOptions, JobRow, PollOptions } from "./types.ts";
/** `fetch` asks for gzip and unpacks it. After a cut, the next request begins at the first row that is missing. */
export declare function exportRows({ download, pause }: Transport, path: string, { signal, onStart, ...filter }: ExportOptions): AsyncGenerator<JobRow, void>;
export declare function pollRows(transport: Transport, path: string, { after, pollMs, ...options }: PollOptions): AsyncGenerator<JobRow, void>;

import { pathOf, submission, waitFor } from "./calls.ts";
import { ConflictError } from "./errors.ts";
import type { Extract, ExtractRequest, StartedExtract } from "./extract-types.ts";
import type { Transport } from "./transport.ts";
import type { CallOptions, ReadOptions, WaitOptions } from "./types.ts";

const extractPath = (id: string) => pathOf("/v2/extract", "an extract job", id);

/** Jobs that read one set of data from several pages. */
export class Extracts {
  readonly #transport: Transport;

  constructor(transport: Transport) {
    this.#transport = transport;
  }

  async start(request: ExtractRequest, options: ReadOptions = {}): Promise<StartedExtract> {
    return this.#transport.fields(submission("/v2/extract", request, options));
  }

  async get<Data = unknown>(id: string, { signal }: CallOptions = {}): Promise<Extract<Data>> {
    return this.#transport.fields({ path: extractPath(id), signal });
  }

  /** Resolves when the job has completed, failed or been cancelled: look at its `status`. */
  wait<Data = unknown>(id: string, options: WaitOptions<Extract<Data>> = {}): Promise<Extract<Data>> {
    return waitFor(`Extract job ${id}`, (signal) => this.get<Data>(id, { signal }), options);
  }

  /** Cancelling twice is no error, but cancelling one that ended otherwise is. */
  async cancel(id: string, { signal }: CallOptions = {}): Promise<void> {
    try {
      await this.#transport.fields({ method: "DELETE", path: extractPath(id), signal });
    } catch (error) {
      // The answer to an earlier attempt may have been lost.
      if (!(error instanceof ConflictError) || (await this.get(id, { signal })).status !== "cancelled") throw error;
    }
  }
}

import type { Series } from "./job-types.ts";
import type { Transport } from "./transport.ts";
import type { CallOptions } from "./types.ts";

/** What `onlyChanged` remembers. */
export class SeriesStore {
  readonly #transport: Transport;

  constructor(transport: Transport) {
    this.#transport = transport;
  }

  async list({ signal }: CallOptions = {}): Promise<Series[]> {
    return (await this.#transport.request<Series[]>({ path: "/v1/series", signal })).data;
  }

  /** Forgets a series, so that its next run gives every page. */
  async delete(name: string, { signal }: CallOptions = {}): Promise<void> {
    if (typeof name !== "string" || /^\.{0,2}$/.test(name)) throw new TypeError("name must be a series' name.");
    const path = `/v1/series/${encodeURIComponent(name)}`;
    await this.#transport.fields({ method: "DELETE", path, erases: true, signal });
  }
}

import { pagesOf } from "./calls.ts";
import type { Series } from "./job-types.ts";
import type { Transport } from "./transport.ts";
import type { CallOptions } from "./types.ts";

type GonePage = { url: string; goneAt: string };

function seriesPath(name: string): string {
  if (typeof name !== "string" || /^\.{0,2}$/.test(name)) throw new TypeError("name must be a series' name.");
  return `/v1/series/${encodeURIComponent(name)}`;
}

/** What `onlyChanged` remembers. */
export class SeriesStore {
  readonly #transport: Transport;

  constructor(transport: Transport) {
    this.#transport = transport;
  }

  async *list({ signal, pageSize }: CallOptions & { pageSize?: number } = {}): AsyncGenerator<Series, void> {
    for await (const { data } of pagesOf<Series>(this.#transport, { path: "/v1/series", signal }, {}, pageSize)) {
      yield* data;
    }
  }

  /** The pages that any crawl of the series found gone, and that have not come back. `since` is in ISO 8601. */
  async *gone(
    name: string,
    { signal, since, pageSize }: CallOptions & { since?: string | undefined; pageSize?: number } = {},
  ): AsyncGenerator<GonePage, void> {
    const query = new URLSearchParams({
      ...(since !== undefined && { since }),
      ...(pageSize && { limit: `${pageSize}` }),
    });
    for (let search = `?${query}`; ; ) {
      const call = { path: `${seriesPath(name)}/gone${search}`, signal };
      const { data, next } = await this.#transport.fields<{ data: GonePage[]; next?: string }>(call);
      yield* data;
      if (!next) return;
      // Only its query is taken, because `next` may name a host that this client cannot reach.
      search = new URL(next).search;
    }
  }

  /** Forgets a series, so that its next run gives every page. */
  async delete(name: string, { signal }: CallOptions = {}): Promise<void> {
    await this.#transport.fields({ method: "DELETE", path: seriesPath(name), erases: true, signal });
  }
}

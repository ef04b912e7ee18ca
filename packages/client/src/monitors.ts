import { PAGE_SIZE, pathOf, submission, waitFor } from "./calls.ts";
import type {
  Check,
  CheckPage,
  CheckPageStatus,
  CheckStatus,
  CheckWithPages,
  Monitor,
  MonitorChanges,
  NewMonitor,
} from "./monitor-types.ts";
import type { Call, Transport } from "./transport.ts";
import type { CallOptions, ReadOptions, WaitOptions } from "./types.ts";

type ListOptions<Status = never> = CallOptions & { status?: Status; pageSize?: number };

const monitorPath = (id: string) => pathOf("/v2/monitor", "a monitor", id);
const checkPath = (id: string, checkId: string) => pathOf(`${monitorPath(id)}/checks`, "a check", checkId);

function queryOf({ status, pageSize = PAGE_SIZE }: ListOptions<string>, start: Record<string, string>): string {
  return `?${new URLSearchParams({ ...(status && { status }), ...start, limit: String(pageSize) })}`;
}

/** Pages, sites and searches that the cluster checks on a schedule. */
export class Monitors {
  readonly #transport: Transport;

  constructor(transport: Transport) {
    this.#transport = transport;
  }

  async create(monitor: NewMonitor, options: ReadOptions = {}): Promise<Monitor> {
    return this.#data(submission("/v2/monitor", monitor, options));
  }

  /** The team's monitors, newest first. */
  list(options: ListOptions = {}): AsyncGenerator<Monitor, void> {
    return this.#items("/v2/monitor", options);
  }

  async get(id: string, { signal }: CallOptions = {}): Promise<Monitor> {
    return this.#data({ path: monitorPath(id), signal });
  }

  /** `targets` replaces them all. */
  async update(id: string, changes: MonitorChanges, { signal }: CallOptions = {}): Promise<Monitor> {
    return this.#data({ method: "PATCH", path: monitorPath(id), body: JSON.stringify(changes), signal });
  }

  async delete(id: string, { signal }: CallOptions = {}): Promise<void> {
    await this.#transport.fields({ method: "DELETE", path: monitorPath(id), erases: true, signal });
  }

  /** Starts a check and does not wait for it. Throws `ConflictError` while another runs. */
  async run(id: string, options: ReadOptions = {}): Promise<Check> {
    return this.#data(submission(`${monitorPath(id)}/run`, {}, options));
  }

  /** A monitor's checks without their pages, newest first. */
  async *checks(id: string, options: ListOptions<CheckStatus> = {}): AsyncGenerator<Check, void> {
    yield* this.#items<Check>(`${monitorPath(id)}/checks`, options);
  }

  /** A check with all the pages that it has so far, or those of one `status`. */
  async getCheck(id: string, checkId: string, options: ListOptions<CheckPageStatus> = {}): Promise<CheckWithPages> {
    const all: CheckPage[] = [];
    for (;;) {
      // The offset is counted here, because the URL in `next` may name a host that this client cannot reach.
      const path = checkPath(id, checkId) + queryOf(options, { skip: String(all.length) });
      const call = { path, signal: options.signal };
      const { pages, next, ...check } = await this.#data<CheckWithPages & { next?: string }>(call);
      all.push(...pages);
      if (!next) return { ...check, pages: all };
    }
  }

  /** Resolves when the check has ended, however it did. It comes without its pages. */
  waitForCheck(id: string, checkId: string, options: WaitOptions<Check> = {}): Promise<Check> {
    const read = async (signal: AbortSignal) => {
      // Skipping every page keeps a poll small.
      const path = `${checkPath(id, checkId)}?skip=${2 ** 31 - 1}&limit=1`;
      const { pages: _, ...check } = await this.#data<CheckWithPages>({ path, signal });
      return check;
    };
    return waitFor(`Check ${checkId}`, read, options);
  }

  async #data<Data>(call: Call): Promise<Data> {
    return (await this.#transport.request<Data>(call)).data;
  }

  /** Only an empty page marks the end, as the gateway may give fewer than it is asked for. */
  async *#items<Item extends { id: string }>(path: string, options: ListOptions<string>): AsyncGenerator<Item, void> {
    // An item that is created meanwhile pushes one that was already listed onto the next page.
    const listed = new Set<string>();
    for (let offset = 0; ; ) {
      const query = queryOf(options, { offset: String(offset) });
      const items = await this.#data<Item[]>({ path: path + query, signal: options.signal });
      if (items.length === 0) return;
      yield* items.filter(({ id }) => !listed.has(id));
      for (const { id } of items) listed.add(id);
      offset += items.length;
    }
  }
}

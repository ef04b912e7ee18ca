import type { Check, CheckPageStatus, CheckStatus, CheckWithPages, Monitor, MonitorChanges, NewMonitor } from "./monitor-types.ts";
import type { Transport } from "./transport.ts";
import type { CallOptions, ReadOptions, WaitOptions } from "./types.ts";
type ListOptions<Status = never> = CallOptions & {
    status?: Status;
    pageSize?: number;
};
/** Pages, sites and searches that the cluster checks on a schedule. */
export declare class Monitors {
    #private;
    constructor(transport: Transport);
    create(monitor: NewMonitor, options?: ReadOptions): Promise<Monitor>;
    /** The team's monitors, newest first. */
    list(options?: ListOptions): AsyncGenerator<Monitor, void>;
    get(id: string, { signal }?: CallOptions): Promise<Monitor>;
    /** `targets` replaces them all. */
    update(id: string, changes: MonitorChanges, { signal }?: CallOptions): Promise<Monitor>;
    delete(id: string, { signal }?: CallOptions): Promise<void>;
    /** Starts a check and does not wait for it. Throws `ConflictError` while another runs. */
    run(id: string, options?: ReadOptions): Promise<Check>;
    /** A monitor's checks without their pages, newest first. */
    checks(id: string, options?: ListOptions<CheckStatus>): AsyncGenerator<Check, void>;
    /** A check with all the pages that it has so far, or those of one `status`. */
    getCheck(id: string, checkId: string, options?: ListOptions<CheckPageStatus>): Promise<CheckWithPages>;
    /** Resolves when the check has ended, however it did. It comes without its pages. */
    waitForCheck(id: string, checkId: string, options?: WaitOptions<Check>): Promise<Check>;
}
export {};

export declare function requireAmounts(amounts: Record<string, number | undefined>): void;
export declare function sleep(delayMs: number, signal?: AbortSignal): Promise<void>;
/** A signal that fires with `outer`, on `close()`, or when work under `watch()` takes longer than `limitMs`. */
export declare function createWatchdog(limitMs: number, reason: () => Error, outer?: AbortSignal): {
    signal: AbortSignal;
    watch<Value>(work: Promise<Value>): Promise<Value>;
    /** The time that `work` takes is the caller's own, and the limit begins anew after it. */
    excuse<Value>(work: Promise<Value>): Promise<Value>;
    close(): void;
};

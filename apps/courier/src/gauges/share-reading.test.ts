import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { shareReading } from "./share-reading.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

describe("a shared reading", () => {
  it("is taken only when asked for, and once for all who ask within two seconds", async () => {
    let reads = 0;
    const read = shareReading(async () => ++reads, vi.fn());
    await vi.advanceTimersByTimeAsync(60_000);
    expect(reads).toBe(0);

    expect(await Promise.all([read(), read()])).toEqual([1, 1]);
    await vi.advanceTimersByTimeAsync(1_900);
    expect(await read()).toBe(1);
    await vi.advanceTimersByTimeAsync(60_000);
    expect(reads).toBe(1);
    expect(await read()).toBe(2);
  });

  it("gives up on a store that hangs, and does not ask it again until it has answered", async () => {
    const { promise, resolve } = Promise.withResolvers<string>();
    const ask = vi.fn(() => promise);
    const read = shareReading(ask, vi.fn());

    const first = read();
    await vi.advanceTimersByTimeAsync(60_000);
    expect([await first, await read()]).toEqual([undefined, undefined]);

    resolve("late");
    await vi.advanceTimersByTimeAsync(0);
    expect(await read()).toBe("late");
    expect(ask).toHaveBeenCalledTimes(1);
  });

  it("reports a failure, and gives no older value in its place", async () => {
    const [onError, failure] = [vi.fn(), new Error("down")];
    const read = shareReading(vi.fn().mockResolvedValueOnce(1).mockRejectedValue(failure), onError);
    await read();
    await vi.advanceTimersByTimeAsync(2_000);

    expect(await read()).toBeUndefined();
    expect(onError.mock.calls).toEqual([[failure]]);
  });
});

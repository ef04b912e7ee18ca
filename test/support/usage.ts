import { readFileSync } from "node:fs";
import { withRedis } from "./stores.ts";

/** The commands that Redis ran while `work` did, those inside scripts included. */
export function redisCommandsDuring(redisUrl: string, work: () => Promise<unknown>) {
  return withRedis(redisUrl, async (redis) => {
    const soFar = async () => Number(/total_commands_processed:(\d+)/.exec(await redis.info("stats"))?.[1]);
    const startedAt = performance.now();
    const before = await soFar();
    await work();
    const commands = (await soFar()) - before;
    return { commands, perSecond: (commands * 1_000) / (performance.now() - startedAt) };
  });
}

/** The most memory that a running process has held. The kernel keeps the figure, so no peak is missed. Linux only. */
export function peakMebibytesOf(pid: number): number {
  return Math.round(Number(/VmHWM:\s*(\d+) kB/.exec(readFileSync(`/proc/${pid}/status`, "latin1"))?.[1]) / 1_024);
}

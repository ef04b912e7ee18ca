import { countProxies, type GaugeSpec, type Runtime } from "@longline/pipeline";

const MOST_DOMAINS_COUNTED = 10_000;

export async function readRedis(runtime: Runtime) {
  const [turns, domains, proxies] = await Promise.all([
    runtime.queue.countTurns(),
    runtime.queue.troubledDomains(MOST_DOMAINS_COUNTED),
    countProxies(runtime),
  ]);
  return { turns, domains, proxies };
}

type Reading = Awaited<ReturnType<typeof readRedis>>;

const byEngine = (name: string, help: string, field: "runnable" | "delayed" | "oldestSeconds"): GaugeSpec<Reading> => ({
  name,
  help,
  labelNames: ["engine"],
  samples: ({ turns }) => turns.map((count) => [{ engine: count.engine }, count[field]]),
});

export const REDIS_GAUGES: GaugeSpec<Reading>[] = [
  byEngine("longline_runnable_turns", "Turns that a worker has or could take now.", "runnable"),
  byEngine("longline_delayed_turns", "Turns that a bucket or a back-off holds back.", "delayed"),
  byEngine(
    "longline_oldest_turn_age_seconds",
    "Time since the turn that is next in line was added or last began.",
    "oldestSeconds",
  ),
  {
    name: "longline_troubled_domains",
    help: "Domains whose circuit is open or dead, or that are paused or slowed. One may be in several states.",
    labelNames: ["state"],
    samples: ({ domains }) => [
      [{ state: "open" }, domains.filter(({ circuit }) => circuit === "open").length],
      [{ state: "dead" }, domains.filter(({ circuit }) => circuit === "dead").length],
      [{ state: "paused" }, domains.filter(({ pausedMs }) => pausedMs > 0).length],
      [{ state: "slowed" }, domains.filter(({ slowdown }) => slowdown > 1).length],
    ],
  },
  {
    name: "longline_proxies",
    help: "Configured proxies that are working, or resting after a failure.",
    labelNames: ["pool", "state"],
    samples: ({ proxies }) => proxies.map(({ count, ...labels }) => [labels, count]),
  },
];

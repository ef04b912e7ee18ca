import { hash } from "node:crypto";
import { MARK_LENGTH, MOST_ORIGINS } from "./circuit-scripts.ts";

export interface HealthRules {
  /** URLs that fail in a row before the circuit opens. 0 never opens it. */
  failures: number;
  /** The wait before the first probe. */
  probeMs: number;
  /** A probe that fails this long after the opening finds the domain dead. */
  deadMs: number;
  /** Answers faster than this never slow a domain. */
  latencyFloorMs: number;
  /** The most that its limits are divided by. */
  slowest: number;
  /** Called in the one process whose report opened the circuit. */
  onOpened(): void;
}

/** How a request went. A `strained` site answered with an error of its own, and one that is `down` did not serve. */
export type HealthReport =
  | { outcome: "answered"; latencyMs?: number }
  | { outcome: "strained" | "down"; url: URL; isRetry: boolean; reason: string };

export interface OpenCircuit {
  /** The domain has stayed dead, and the asking job should wait no longer. */
  isDead: boolean;
  /** The last failure. */
  reason: string;
  /** Whether this part of the domain was seen to fail. */
  covers(origin: string): boolean;
}

const LONGEST_REASON = 500;

export function healthArguments(rules: HealthRules | undefined, report: HealthReport | undefined) {
  if (!rules) return [];
  const thresholds = [rules.failures, rules.probeMs, rules.deadMs, rules.latencyFloorMs, rules.slowest];
  if (!report) return thresholds;
  if (report.outcome === "answered") return [...thresholds, report.outcome, report.latencyMs ?? 0, ""];
  const { outcome, url, isRetry, reason } = report;
  const mark = isRetry ? "" : hash("sha1", url.href, "base64url").slice(0, MARK_LENGTH);
  return [...thresholds, outcome, 0, mark, url.origin, reason.slice(0, LONGEST_REASON)];
}

export function openCircuit(isDead: boolean, reason: string, origins: string): OpenCircuit {
  const down = origins.split(" ").filter(Boolean);
  return { isDead, reason, covers: (origin) => down.length >= MOST_ORIGINS || down.includes(origin) };
}

import { isHtmlPage } from "../html.ts";
import { requestTarget } from "../urls.ts";
import { compileRules, type RuleLine } from "./rules.ts";

/** Anything after this is ignored. RFC 9309 asks for at least 500 KiB. */
export const ROBOTS_MAX_BYTES = 512 * 1024;

/** `agent` is a product token ("Longline") or a User-Agent that has one ("MyBot/1.0"). */
export interface Robots {
  /** As written, so they may be relative or invalid. */
  sitemaps: string[];
  allows(url: URL, agent: string): boolean;
  /** 0 if none is asked for. */
  crawlDelayMs(agent: string): number;
}

interface Group {
  /** Each agent's place among the group's User-agent lines. */
  agents: Map<string, number>;
  rules: RuleLine[];
  /** A delay is for the agents named above it. */
  delays: { ms: number; agentsAbove: number }[];
  hasRuleLine: boolean;
}

export function parseRobots(text: string): Robots {
  const { groups, sitemaps } = readGroups(isHtmlPage(text) ? "" : withinLimit(text));
  // A file is parsed for one job, and a job has one agent, so the last agent's rules are all that is worth keeping.
  let last: { agent: string; policy: ReturnType<typeof policyFor> } | undefined;

  function policy(agent: string) {
    if (last?.agent !== agent) last = { agent, policy: policyFor(groups, productToken(agent)) };
    return last.policy;
  }

  return {
    sitemaps,
    allows: (url, agent) => policy(agent).allows(requestTarget(url)),
    crawlDelayMs: (agent) => policy(agent).delayMs,
  };
}

/** Drops a line that the limit cut short: half of a rule covers more than the whole did. */
function withinLimit(text: string): string {
  if (Buffer.byteLength(text) < ROBOTS_MAX_BYTES) return text;
  const kept = Buffer.from(text.slice(0, ROBOTS_MAX_BYTES)).toString("utf8", 0, ROBOTS_MAX_BYTES);
  return kept.slice(0, Math.max(kept.lastIndexOf("\n"), kept.lastIndexOf("\r"), 0));
}

function productToken(agent: string): string {
  const token = /\bcompatible; *([\w-]+)/i.exec(agent) ?? /^\s*([\w-]+|\*(?!\S))/.exec(agent);
  return token?.[1]?.toLowerCase() ?? "";
}

function readGroups(text: string): { groups: Group[]; sitemaps: string[] } {
  const groups: Group[] = [];
  const sitemaps = new Set<string>();
  let group: Group | undefined;

  for (const line of text.split(/[\r\n]+/)) {
    // `\s` also covers a byte order mark.
    const [, name = "", rest = ""] = /^\s*([\w-]+)\s*:([^#]*)/.exec(line) ?? [];
    const field = name.toLowerCase();
    const value = rest.trim();

    if (field === "sitemap" && value) {
      sitemaps.add(value);
    } else if (field === "user-agent") {
      // Only a rule ends a list of agents. RFC 9309 forbids other lines, Crawl-delay among them, to do so.
      if (!group || group.hasRuleLine) {
        group = { agents: new Map(), rules: [], delays: [], hasRuleLine: false };
        groups.push(group);
      }
      const token = productToken(value);
      if (token && !group.agents.has(token)) group.agents.set(token, group.agents.size);
    } else if (group && (field === "allow" || field === "disallow")) {
      group.hasRuleLine = true;
      if (value) group.rules.push({ allow: field === "allow", pattern: value });
    } else if (group && field === "crawl-delay") {
      const ms = Math.round(Number.parseFloat(value) * 1000);
      if (Number.isFinite(ms)) group.delays.push({ ms, agentsAbove: group.agents.size });
    }
  }
  return { groups, sitemaps: [...sitemaps] };
}

/** Merges the groups that name the token or, if none does, those for `*`. */
function policyFor(groups: Group[], token: string) {
  const name = groups.some(({ agents }) => agents.has(token)) ? token : "*";
  const own = groups.filter(({ agents }) => agents.has(name));
  const delays = own.flatMap(({ agents, delays }) => {
    const place = agents.get(name) ?? 0;
    return delays.find(({ agentsAbove }) => agentsAbove > place)?.ms ?? [];
  });
  return {
    allows: compileRules(own.flatMap(({ rules }) => rules)),
    delayMs: delays.reduce((longest, ms) => Math.max(longest, ms), 0),
  };
}

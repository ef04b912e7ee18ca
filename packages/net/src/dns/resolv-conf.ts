import { isIP } from "node:net";
import { bareHost } from "../urls.ts";

export interface ResolvConf {
  servers: string[];
  search: string[];
  ndots: number;
  timeoutMs: number;
  attempts: number;
}

/** Reads resolv.conf and the two variables that override it, with glibc's defaults and limits. */
export function parseResolvConf(text: string, env: { LOCALDOMAIN?: string; RES_OPTIONS?: string }): ResolvConf {
  const servers: string[] = [];
  const options: string[] = [];
  let search: string[] = [];
  for (const line of text.split("\n")) {
    const [keyword, ...values] = wordsOf(line.replace(/[#;].*/, ""));
    const [first = ""] = values;
    // Node cannot pass the interface of an address such as fe80::1%eth0 on to c-ares.
    if (keyword === "nameserver" && isIP(first) && !first.includes("%")) servers.push(first);
    else if (keyword === "search" || keyword === "domain") search = values;
    else if (keyword === "options") options.push(...values);
  }
  if (env.LOCALDOMAIN !== undefined) search = wordsOf(env.LOCALDOMAIN);
  options.push(...wordsOf(env.RES_OPTIONS ?? ""));

  function option(name: string, fallback: number, least: number, most: number): number {
    const value = options.findLast((entry) => entry.startsWith(`${name}:`))?.slice(name.length + 1) ?? "";
    return /^\d+$/.test(value) ? Math.min(Math.max(Number(value), least), most) : fallback;
  }

  return {
    servers,
    search: [...new Set(search.map(bareHost).filter(Boolean))],
    ndots: option("ndots", 1, 0, 15),
    timeoutMs: option("timeout", 5, 1, 30) * 1_000,
    attempts: option("attempts", 2, 1, 5),
  };
}

const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];

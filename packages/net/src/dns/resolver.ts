import { getServers, type LookupAddress } from "node:dns";
import { networkInterfaces } from "node:os";
import { LRUCache } from "lru-cache";
import { bareHost, isWithinDomain } from "../urls.ts";
import { askServers } from "./ask-servers.ts";
import { currentFile } from "./current-file.ts";
import { parseHostsFile } from "./hosts-file.ts";
import type { Family } from "./query.ts";
import { parseResolvConf } from "./resolv-conf.ts";
import { searchFor } from "./search.ts";

/** Gives a name's addresses, IPv4 first, or none if it has none. Throws an error with a `code` if DNS does not say. */
export type Resolve = (hostname: string) => Promise<LookupAddress[]>;

interface ResolverOptions {
  /** Asked in place of the system's name servers, unless there are none. */
  servers?: string[];
  hostsPath?: string;
  resolvConfPath?: string;
  env?: { LOCALDOMAIN?: string; RES_OPTIONS?: string };
  mainFamily?: Family;
  otherFamilyMs?: number;
  maxNames?: number;
  now?: () => number;
}

// The floor lets a site's robots.txt and its first page share a look-up.
const MIN_TTL_MS = 5_000;
const MAX_TTL_MS = 300_000;
const FAILOVER_MS = 30_000;
// The "resolution delay" of RFC 8305.
const OTHER_FAMILY_MS = 50;
const HOSTS_PATH =
  process.platform === "win32" ? `${process.env.SystemRoot}\\System32\\drivers\\etc\\hosts` : "/etc/hosts";
const LOOPBACK = [
  { address: "127.0.0.1", family: 4 },
  { address: "::1", family: 6 },
];

/**
 * Resolves names as the system does, from the hosts file and then DNS, but without `dns.lookup`. That runs on two
 * threads for the whole process, so a few unanswered names would delay all others, even those of Postgres and Redis.
 */
export function createResolver(options: ResolverOptions = {}): Resolve {
  const { hostsPath = HOSTS_PATH, resolvConfPath = "/etc/resolv.conf", env = process.env } = options;
  const { mainFamily = familyOfThisMachine(), otherFamilyMs = OTHER_FAMILY_MS } = options;
  const { maxNames = 10_000, now = () => performance.now() } = options;
  const hosts = currentFile(hostsPath, parseHostsFile, now);
  const resolvConf = currentFile(resolvConfPath, (text) => parseResolvConf(text, env), now);
  // Bounded by size, as `max` would set aside room for every name at once.
  const answers = new LRUCache<string, LookupAddress[]>({
    maxSize: maxNames,
    sizeCalculation: () => 1,
    perf: { now },
    ttlResolution: 0,
  });
  const inFlight = new Map<string, Promise<LookupAddress[]>>();
  let failover = { server: "", endsAt: 0 };

  /** While the first server is silent, the one that answered in its place goes first. */
  function serversInOrder(listed: string[]): string[] {
    // Where no file lists them, as on Windows, Node has asked the system.
    const servers = options.servers?.length ? options.servers : listed.length > 0 ? listed : getServers();
    const { server, endsAt } = failover;
    return now() < endsAt && servers.includes(server) ? [...new Set([server, ...servers])] : servers;
  }

  function onFailover(server: string): void {
    failover = { server, endsAt: now() + FAILOVER_MS };
  }

  /** Failures are not cached, so that a retry really asks again. */
  async function askDns(name: string): Promise<LookupAddress[]> {
    const conf = resolvConf();
    const { timeoutMs, attempts } = conf;
    const asking = {
      servers: serversInOrder(conf.servers),
      timeoutMs,
      attempts,
      mainFamily,
      otherFamilyMs,
      onFailover,
    };
    const { addresses, ttlMs, failure } = await searchFor(name, conf, (exactName) => askServers(exactName, asking));
    if (failure) throw Object.assign(new Error(`no answer for ${name} (${failure})`), { code: failure });
    const ttl = Math.min(Math.max(ttlMs, MIN_TTL_MS), MAX_TTL_MS);
    if (addresses.length > 0) answers.set(name, addresses, { ttl });
    return addresses;
  }

  return async (hostname) => {
    const host = bareHost(hostname);
    const local = hosts().get(host) ?? (isWithinDomain(host, "localhost") ? LOOPBACK : undefined);
    if (local) return local;

    const name = hostname.toLowerCase();
    const known = answers.get(name);
    if (known) return known;

    let pending = inFlight.get(name);
    if (!pending) {
      pending = askDns(name).finally(() => inFlight.delete(name));
      inFlight.set(name, pending);
    }
    return pending;
  };
}

/** IPv6 only where the machine has no IPv4 address to connect from. */
function familyOfThisMachine(): Family {
  try {
    const own = Object.values(networkInterfaces()).flatMap((entries = []) => entries.filter((one) => !one.internal));
    return own.length > 0 && own.every(({ family }) => family === "IPv6") ? 6 : 4;
  } catch {
    // Some sandboxes do not let a process list them.
    return 4;
  }
}

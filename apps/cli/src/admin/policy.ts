import { type DomainLimit, type Policy, PolicySchema, parseDomainPattern } from "@longline/core";
import type { PolicyChanges } from "../client/admin-api.ts";
import type { Invocation } from "../command-line/command.ts";
import { decimal, oneOf, wholeNumber } from "../command-line/values.ts";
import { CommandError, usageError } from "../errors.ts";
import { tell } from "../output.ts";
import { type Cell, columns } from "../table.ts";
import { openSession } from "./session.ts";

const RULES = PolicySchema.keyof().options;
const LISTS = ["blockedDomains", "allowedDomains", "sensitiveDomains"] as const;

/** In the spelling that the server stores, so that two ways to write a domain compare equal. */
function readDomain(text: string): string {
  const domain = parseDomainPattern(text.trim());
  if (domain === null) throw usageError(`"${text}" is not a domain such as example.com or ads-*.example.com.`);
  return domain;
}

const readDomains = (text: string) => [...new Set(text.split(",").map(readDomain))];

const READERS: { [Rule in keyof Policy]-?: (text: string) => Policy[Rule] } = {
  blockedDomains: readDomains,
  allowedDomains: readDomains,
  sensitiveDomains: readDomains,
  maxPages: (text) => wholeNumber("maxPages", text, 1),
  maxDepth: (text) => wholeNumber("maxDepth", text),
  qualityGate: (text) => oneOf("qualityGate", text, ["true", "false"]) === "true",
  domainLimits() {
    throw usageError('Set domainLimits one domain at a time, with "longline policy limit".');
  },
};

function describeLimit({ domain, rps, concurrency }: DomainLimit): string {
  const parts = Object.entries({ rps, concurrency }).filter(([, value]) => value !== undefined);
  return `${domain}: ${parts.map((part) => part.join(" ")).join(", ")}`;
}

/** One line for each value, so that a long list can be searched with grep. */
function describe(policy: Policy): string {
  const rows = RULES.flatMap((rule) =>
    [policy[rule] ?? []]
      .flat()
      .map((value): Cell[] => [rule, typeof value === "object" ? describeLimit(value) : `${value}`]),
  );
  return rows.length > 0 ? columns(rows) : "No rules are set.\n";
}

/** Changes the rules that `edit` returns, and prints the policy as it then is. */
async function change(invocation: Invocation, edit: (old: Policy) => PolicyChanges): Promise<void> {
  const { admin, teamId, answer } = await openSession(invocation);
  const old = await admin.policy(teamId);
  const policy = await admin.changePolicy(teamId, edit(old));
  await answer(policy, describe(policy));
  if (old.allowedDomains?.length && !policy.allowedDomains?.length) {
    tell("allowedDomains is now empty, so this policy allows every domain that it does not block.");
  }
}

export async function show(invocation: Invocation): Promise<void> {
  const { admin, teamId, answer } = await openSession(invocation);
  const policy = await admin.policy(teamId);
  await answer(policy, describe(policy));
}

export function set(invocation: Invocation): Promise<void> {
  const [name = "", text = ""] = invocation.args;
  const rule = oneOf("The RULE", name, RULES);
  const value = READERS[rule](text);
  return change(invocation, () => ({ [rule]: value }));
}

export function unset(invocation: Invocation): Promise<void> {
  const [name = ""] = invocation.args;
  const rule = oneOf("The RULE", name, RULES);
  return change(invocation, () => ({ [rule]: null }));
}

export function add(invocation: Invocation): Promise<void> {
  const [name = "", text = ""] = invocation.args;
  const rule = oneOf("The RULE", name, LISTS);
  const domains = readDomains(text);
  return change(invocation, (old) => ({ [rule]: [...new Set([...(old[rule] ?? []), ...domains])] }));
}

export function remove(invocation: Invocation): Promise<void> {
  const [name = "", text = ""] = invocation.args;
  const rule = oneOf("The RULE", name, [...LISTS, "domainLimits"]);
  const domains = new Set(readDomains(text));
  const domainOf = (entry: string | DomainLimit) => (typeof entry === "string" ? entry : entry.domain);

  return change(invocation, (old) => {
    const entries: (string | DomainLimit)[] = old[rule] ?? [];
    const listed = new Set(entries.map(domainOf));
    // An unlisted domain is an error: success would suggest that a subdomain had been freed from its parent's rule.
    const absent = [...domains].filter((domain) => !listed.has(domain));
    if (absent.length > 0) throw new CommandError(`${rule} does not list ${absent.join(", ")}. Nothing was changed.`);
    const kept = entries.filter((entry) => !domains.has(domainOf(entry)));
    return { [rule]: kept.length > 0 ? kept : null };
  });
}

export function limit(invocation: Invocation): Promise<void> {
  const [text = ""] = invocation.args;
  const { rps, concurrency } = invocation.options;
  if (!rps && !concurrency) {
    throw usageError('Give --rps, --concurrency or both. "longline policy remove domainLimits DOMAIN" lifts a limit.');
  }
  const given = {
    domain: readDomain(text),
    ...(rps && { rps: decimal("--rps", rps) }),
    ...(concurrency && { concurrency: wholeNumber("--concurrency", concurrency, 1) }),
  };
  return change(invocation, ({ domainLimits = [] }) => {
    const byDomain = new Map(domainLimits.map((entry) => [entry.domain, entry]));
    byDomain.set(given.domain, { ...byDomain.get(given.domain), ...given });
    return { domainLimits: [...byDomain.values()] };
  });
}

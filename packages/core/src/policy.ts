import { z } from "zod";
import { createDomainMatcher, parseDomainPattern } from "./domain-patterns.ts";
import { LonglineError } from "./errors.ts";
import { domainOf } from "./url.ts";

const MOST_PATTERNS = 10_000;
// About one request a day.
const LEAST_RPS = 0.00001;

const pattern = z
  .string()
  .max(253)
  .refine((text) => parseDomainPattern(text) !== null, "must be a domain such as example.com or ads-*.example.com")
  .overwrite((text) => parseDomainPattern(text) ?? text);
const patterns = z.array(pattern).max(MOST_PATTERNS);

/** Requests are counted by registrable domain, so a limit on a subdomain could never apply. */
function canBeCounted(name: string): boolean {
  const example = name.replace(/^.*\*[^.]*/, "x");
  const url = URL.parse(`http://${example}`);
  return url ? domainOf(url) === example : name.includes("*");
}

const countedDomain = pattern.refine(
  canBeCounted,
  "must be a whole domain such as example.com, as its subdomains share one limit",
);

const DomainLimitSchema = z.strictObject({
  domain: countedDomain,
  rps: z
    .number()
    .max(1_000_000)
    .refine((rps) => rps === 0 || rps >= LEAST_RPS, `must be at least ${LEAST_RPS}, or 0 for no limit`)
    .optional(),
  concurrency: z.int().min(1).max(10_000).optional(),
});

/** Rules that an operator changes at run time, for the cluster or for one team. */
export const PolicySchema = z
  .strictObject({
    blockedDomains: patterns,
    /** When it lists any, all others are refused. */
    allowedDomains: patterns,
    sensitiveDomains: patterns,
    maxPages: z.int().min(1),
    maxDepth: z.int().min(0),
    domainLimits: z
      .array(DomainLimitSchema)
      .max(MOST_PATTERNS)
      .refine(
        (limits) => new Set(limits.map(({ domain }) => domain)).size === limits.length,
        "must list each domain once",
      ),
    qualityGate: z.boolean(),
  })
  .partial();

export type Policy = z.output<typeof PolicySchema>;
export type DomainLimit = z.output<typeof DomainLimitSchema>;

/** The cluster's policy and a team's together. A team's policy can only make the rules stricter. */
export interface Rulebook {
  allows(url: URL): boolean;
  /** Throws `url_blocked`, with the rule. */
  check(url: URL): void;
  warningFor(url: URL): string | undefined;
  /** Infinity where there is no ceiling. */
  maxPages: number;
  maxDepth: number;
  qualityGate: boolean;
  /**
   * The cluster's limit replaces the default from the settings, for every team. The team's limit applies to that team
   * only.
   */
  limitsOn(domain: string): { cluster: DomainLimit | undefined; team: DomainLimit | undefined };
}

function compile(owner: string, policy: Policy) {
  const { blockedDomains = [], allowedDomains = [], sensitiveDomains = [], domainLimits = [] } = policy;
  const [blocked, allowed] = [createDomainMatcher(blockedDomains), createDomainMatcher(allowedDomains)];
  const limits = new Map(domainLimits.map((limit) => [limit.domain, limit]));
  const limited = createDomainMatcher([...limits.keys()]);
  return {
    objectionTo(host: string): string | undefined {
      const rule = blocked(host);
      if (rule) return `${host} is blocked: ${owner} policy lists ${rule}.`;
      const isLeftOut = allowedDomains.length > 0 && !allowed(host);
      return isLeftOut ? `${host} is not among the domains that ${owner} policy allows.` : undefined;
    },
    sensitive: createDomainMatcher(sensitiveDomains),
    limitOn: (domain: string) => limits.get(limited(domain) ?? ""),
  };
}

export function createRulebook(policies: { cluster: Policy; team: Policy }): Rulebook {
  const cluster = compile("the cluster's", policies.cluster);
  const team = compile("your team's", policies.team);
  const objectionTo = ({ hostname }: URL) => cluster.objectionTo(hostname) ?? team.objectionTo(hostname);
  const lower = (name: "maxPages" | "maxDepth") =>
    Math.min(policies.cluster[name] ?? Infinity, policies.team[name] ?? Infinity);

  return {
    allows: (url) => objectionTo(url) === undefined,
    check(url) {
      const objection = objectionTo(url);
      if (objection) throw new LonglineError("url_blocked", objection);
    },
    warningFor({ hostname }) {
      const isSensitive = cluster.sensitive(hostname) ?? team.sensitive(hostname);
      return isSensitive && `Policy marks ${hostname} as a sensitive domain. Handle its content with care.`;
    },
    maxPages: lower("maxPages"),
    maxDepth: lower("maxDepth"),
    qualityGate: Boolean(policies.cluster.qualityGate || policies.team.qualityGate),
    limitsOn: (domain) => ({ cluster: cluster.limitOn(domain), team: team.limitOn(domain) }),
  };
}

/** Why a crawl leaves a URL out. Clients branch on these, so add new ones but never rename. */
export const SKIP_REASONS = ["scope", "pattern", "depth", "limit", "robots", "duplicate", "fileType", "trap"] as const;

export type SkipReason = (typeof SKIP_REASONS)[number];

/** The rule behind a reason, where the reason alone does not say which option would change it. */
export type SkipRule =
  /** On the crawl's site, but not under its start path. */
  | "path"
  | "subdomain"
  | "site"
  | "policy"
  /** It redirects out of the scope, or to a page that the crawl has. */
  | "redirect"
  | "exclude"
  | "include"
  /** Too many segments in its path. */
  | "pathDepth"
  /** Too many links away from the start page. */
  | "hops"
  /** Found when the frontier was full. */
  | "frontier"
  /** It has the content of the page that it names as canonical. */
  | "copy"
  /** One of a run of URLs that give nothing new, such as an empty calendar's. */
  | "endless"
  | "noindex"
  | "nofollow"
  /** Following it would sign out, fill a basket or the like. */
  | "action";

export interface Skip {
  reason: SkipReason;
  rule?: SkipRule;
  /** A sentence for a person, such as one that names the pattern. It holds no login, and no dialect's option name. */
  detail?: string;
}

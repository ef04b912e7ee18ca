import type { Cookie } from "@longline/core";

/** What let a browser into a site. A check's cookie is often valid only beside the User-Agent that it was given to. */
export interface Pass {
  /** Counts the job's passes for the site. */
  serial: number;
  userAgent: string;
  cookies: Cookie[];
}

/** What a job has learnt about getting into one site that checks its visitors. */
export interface SiteAccess {
  pass?: Pass;
  /** How many passes in a row were of no use over plain HTTP. */
  uselessPasses: number;
  /** For each kind of block, the tries in the browser since one got past it. */
  tries: Record<string, number>;
  /** The try that has begun since the last pass: its kind of block, and whether that pass had served no page. */
  lastTry?: { kind: string; wasPassUseless: boolean };
}

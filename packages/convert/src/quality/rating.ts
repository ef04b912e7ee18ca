import type { PageMetadata, Quality } from "@longline/core";

/**
 * Something in place of the page that a browser may get past.
 * - `script`: a check that a browser passes by itself, if at all.
 * - `suspected`: it may be such a check, or an ordinary short page or outage.
 * - `captcha`: it is meant for a person. A browser may not be shown it.
 * - `refusal`: nothing runs on it. The server may only dislike the client.
 */
export type Check = "script" | "suspected" | "captcha" | "refusal";

export interface QualityRating {
  quality: Quality;
  /** One sentence on what was seen. Every quality but `ok` has one. */
  warning?: string;
  check?: Check | undefined;
}

export interface JudgedPage {
  status: number;
  url: string;
  metadata: PageMetadata;
  wasRendered?: boolean | undefined;
  /** Response headers, by lower-case name. */
  headers?: Record<string, string | undefined> | undefined;
}

const OPENINGS = {
  thin: "The page has almost no text",
  blocked: "The site blocked the request",
  loginWall: "The page asks for a login instead of showing its content",
  consentWall: "The page asks for consent instead of showing its content",
  soft404: "The page seems to be missing although the site answered with success",
  appShell: "The page needs a browser to show its content",
} satisfies Record<Exclude<Quality, "ok" | "httpError">, string>;

export function rateAs(quality: keyof typeof OPENINGS, seen: string): QualityRating {
  return { quality, warning: `${OPENINGS[quality]}: ${seen}.` };
}

export const isSuccess = (status: number) => status >= 200 && status < 300;

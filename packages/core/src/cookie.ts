/** A cookie that a site has set, in the form that both engines share. */
export interface Cookie {
  name: string;
  value: string;
  /** Without a leading dot. */
  domain: string;
  hostOnly: boolean;
  path: string;
  secure: boolean;
  /** In milliseconds since 1970, or null to last as long as the crawl. A time in the past deletes the cookie. */
  expiresAt: number | null;
}

import { isConnectionHeader, LonglineError } from "@longline/core";
import { isSameSite } from "@longline/net";
import type { RenderRequest } from "@longline/pipeline";

// The browser's identity and its cookie jar carry the first three, and the others are the browser's to choose.
const SENT_ANOTHER_WAY = /^(user-agent|accept-language|cookie|accept-encoding|host)$/;

/** The caller's headers that may be secrets, with names in lower case. */
export function siteHeadersOf({ headers, credentialsFor }: RenderRequest): Map<string, string> {
  const chosen = new Map<string, string>();
  if (credentialsFor.username || credentialsFor.password) {
    const login = `${credentialsFor.username}:${credentialsFor.password}`;
    const bytes = login.replace(/%([\da-f]{2})/gi, (_all, hex: string) =>
      String.fromCharCode(Number.parseInt(hex, 16)),
    );
    chosen.set("authorization", `Basic ${btoa(bytes)}`);
  }
  for (const [written, value] of Object.entries(headers)) {
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(written) || /[^\t\x20-\x7e\x80-\uffff]/.test(value.trim())) {
      throw new LonglineError("invalid_request", `The header ${JSON.stringify(written)} has an invalid name or value.`);
    }
    const name = written.toLowerCase();
    if (!SENT_ANOTHER_WAY.test(name) && !isConnectionHeader(name)) chosen.set(name, value.trim());
  }
  return chosen;
}

/** The caller's headers go only to their own site, and never over HTTP if that site is HTTPS. */
export function maySeeSiteHeaders(url: URL, owner: URL): boolean {
  return isSameSite(url, owner) && !(url.protocol === "http:" && owner.protocol === "https:");
}

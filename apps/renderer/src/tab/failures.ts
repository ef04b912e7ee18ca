import { type ErrorCode, LonglineError } from "@longline/core";
import type { GuardSession } from "@longline/net";

// Chromium's network error codes, by family.
const FAMILIES: [RegExp, ErrorCode, string][] = [
  [/^ERR_CERT_/, "tls_failed", "its certificate is not trusted. Set skipTlsVerification to load it anyway"],
  [/^ERR_(BAD_)?SSL_/, "tls_failed", "TLS failed. Check that it serves HTTPS"],
  [/^ERR_TOO_MANY_REDIRECTS$/, "too_many_redirects", "it keeps redirecting"],
  [/^ERR_BLOCKED_BY_CLIENT$/, "url_blocked", "policy does not allow its domain"],
  [/^ERR_UNSAFE_PORT$/, "url_blocked", "browsers refuse that port"],
  [/^ERR_(UNSAFE_REDIRECT|(UNKNOWN|DISALLOWED)_URL_SCHEME)$/, "url_blocked", "it leads to neither http: nor https:"],
  [/TIMED_OUT$/, "timeout", "the connection timed out"],
  [/^ERR_(INVALID_|RESPONSE_HEADERS_|CONTENT_DECODING_)/, "bad_response", "its answer is not valid HTTP"],
];

/** The browser only sees its proxy fail, so the cause that the address guard recorded is preferred. */
export function explainFailure(session: GuardSession, url: URL, chromiumCode: string): LonglineError {
  const name = chromiumCode.replace(/^net::/, "");
  const [, code = "connection_failed", reason = "the connection failed"] =
    FAMILIES.find(([family]) => family.test(name)) ?? [];
  const known = code === "connection_failed" ? session.failureAt(url) : undefined;
  return known ?? new LonglineError(code, `Could not load ${url.host} (${name}): ${reason}.`);
}

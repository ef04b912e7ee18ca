import { type ErrorCode, LonglineError } from "@longline/core";
import { authorityOf } from "./address.ts";

// Neither error takes a `cause`: what libraries throw can hold the proxy's login.

export const LOGIN_REFUSED = "it refused the login. Check the user name and password in its URL";

export function proxyFailure(proxy: URL, reason: string): LonglineError {
  return new LonglineError("proxy_failed", `The proxy ${authorityOf(proxy)} failed: ${reason}.`);
}

/** The proxy works, and reports that it could not reach the target. */
export function targetFailure(target: URL, reason: string, code: ErrorCode = "connection_failed"): LonglineError {
  return new LonglineError(code, `The proxy could not reach ${target.host}: ${reason}.`);
}

export const isProxyFailure = (error: unknown): error is LonglineError =>
  error instanceof LonglineError && error.code === "proxy_failed";

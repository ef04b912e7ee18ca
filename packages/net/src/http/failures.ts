import { LonglineError, messageOf } from "@longline/core";
import { errors } from "undici";
import { codeOf } from "../error-code.ts";
import { NO_ANSWER, NOT_HTTP } from "./wire/faults.ts";

// OpenSSL's codes for a bad certificate share no prefix.
const CERTIFICATE_CODE =
  /CERT|CRL|^UNABLE_TO_|^INVALID_(CA|PURPOSE)$|^PATH_LENGTH_EXCEEDED$|^HOSTNAME_MISMATCH$|^UNSPECIFIED$/;
const TLS_CODE = /^ERR_(SSL|TLS|OSSL)_|^EPROTO$/;

const CUT_OFF = "it closed the connection before the answer was complete";
const CONNECTION_REASONS: Record<string, string> = {
  ECONNREFUSED: "it refused the connection",
  ECONNRESET: "it reset the connection",
  EHOSTUNREACH: "there is no route to it",
  ENETUNREACH: "there is no route to its network",
  EPIPE: CUT_OFF,
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: CUT_OFF,
  UND_ERR_SOCKET: CUT_OFF,
};

export const isCertificateFailure = (error: unknown) =>
  CERTIFICATE_CODE.test(codeOf(error)) && !codeOf(error).startsWith("ERR_SSL_");

const NOT_CONNECTED = new Set(["ECONNREFUSED", "EHOSTUNREACH", "ENETUNREACH", "ETIMEDOUT"]);
const HUNG_UP = new Set([NO_ANSWER, "ECONNRESET", "EPIPE"]);

/** Whether the site took no connection, so that the failure says nothing about the path that was asked for. */
export const isUnreached = ({ code, cause }: LonglineError) =>
  code === "tls_failed" || NOT_CONNECTED.has(codeOf(cause));

export const isHangUp = (error: unknown) => HUNG_UP.has(codeOf(error));

export function timedOut(host: string, timeoutMs: number, hasConnected: boolean): LonglineError {
  const within = `within ${Math.round(timeoutMs)} ms.`;
  if (hasConnected) return new LonglineError("timeout", `${host} did not finish answering ${within}`);
  const cause = Object.assign(new Error("no connection was made"), { code: "ETIMEDOUT" });
  return new LonglineError("timeout", `${host} could not be reached ${within}`, { cause });
}

/** Turns what a socket or undici threw into an error that a caller can branch on and a person can act on. */
export function explainFailure(cause: unknown, host: string): LonglineError {
  if (cause instanceof LonglineError) return cause;
  const code = codeOf(cause);
  // A parser error has no code, but one with no offending bytes can only mean that the input ended.
  const endedEarly = cause instanceof errors.HTTPParserError && !("data" in cause && cause.data);
  const reason = endedEarly ? CUT_OFF : CONNECTION_REASONS[code];

  if (code === "ETIMEDOUT" || code === "UND_ERR_CONNECT_TIMEOUT") {
    return new LonglineError("timeout", `The connection to ${host} timed out.`, { cause });
  }
  if (isCertificateFailure(cause)) {
    const message = `The certificate of ${host} is not trusted (${code}). Set skipTlsVerification to fetch it anyway.`;
    return new LonglineError("tls_failed", message, { cause });
  }
  if (TLS_CODE.test(code)) {
    return new LonglineError("tls_failed", `TLS with ${host} failed (${code}). Check that it serves HTTPS.`, { cause });
  }
  const isUnparsed = cause instanceof errors.HTTPParserError || cause instanceof errors.HeadersOverflowError;
  if (code === NOT_HTTP || (isUnparsed && !reason)) {
    return new LonglineError("bad_response", `${host} did not answer in valid HTTP: ${messageOf(cause)}.`, { cause });
  }
  return new LonglineError("connection_failed", `Could not fetch from ${host}: ${reason ?? messageOf(cause)}.`, {
    cause,
  });
}

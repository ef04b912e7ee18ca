// Clients branch on these codes and stored results carry them, so add new ones but never rename.
// `transient` says whether trying the same page again can help.
const ERRORS = {
  invalid_request: { transient: false },
  invalid_json: { transient: false },
  invalid_url: { transient: false },
  payload_too_large: { transient: false },
  unauthorized: { transient: false },
  forbidden_origin: { transient: false },
  /** The key is valid, but not an administrative one. */
  forbidden: { transient: false },
  /** These four are Longline's own limits, never a target's. */
  rate_limited: { transient: false },
  concurrency_limited: { transient: false },
  insufficient_credits: { transient: false },
  insufficient_tokens: { transient: false },
  not_found: { transient: false },
  method_not_allowed: { transient: false },
  conflict: { transient: false },
  not_implemented: { transient: false },
  /** Postgres or Redis cannot be reached. */
  unavailable: { transient: true },
  internal_error: { transient: false },

  /** The address guard or the domain policy refused the target. */
  url_blocked: { transient: false },
  /** The domain's circuit breaker is open, and the domain has not recovered. */
  domain_unavailable: { transient: false },
  /** The quality gate refused the page. */
  low_quality: { transient: false },
  robots_disallowed: { transient: false },
  robots_unavailable: { transient: true },
  /** The name does not exist. */
  dns_not_found: { transient: false },
  /** The resolver gave no answer either way. */
  dns_unavailable: { transient: true },
  /** Refused, reset, or cut off in the middle of the answer. */
  connection_failed: { transient: true },
  /** The proxy is dead, or refused our credentials. The message names it by host and port alone. */
  proxy_failed: { transient: true },
  /** No renderer runs, or it has no browser. The message says what to install. */
  browser_unavailable: { transient: false },
  /** The browser or its tab died. */
  browser_crashed: { transient: true },
  /** The page took more memory in the browser than one may. */
  browser_memory_exceeded: { transient: false },
  /** An action failed, or a selector that was waited for never came. */
  action_failed: { transient: false },
  tls_failed: { transient: false },
  timeout: { transient: true },
  too_many_redirects: { transient: false },
  /** The answer is not HTTP, or its redirect or compression is broken. */
  bad_response: { transient: false },
  response_too_large: { transient: false },
  unsupported_content: { transient: false },
  extraction_failed: { transient: false },
  /** Every worker that leased the page crashed while working on it. */
  worker_crashed: { transient: false },
  /** The job was stopped before the page had its turn. */
  cancelled: { transient: false },

  /** The page is empty, an error, or a block, login or consent page, so it was neither sent to a model nor compared. */
  no_content: { transient: false },
  /** The provider turned down the key. */
  llm_unauthorized: { transient: false },
  /** The account with the provider is out of money. */
  llm_quota_exceeded: { transient: false },
  llm_rate_limited: { transient: true },
  llm_timeout: { transient: true },
  /** The provider cannot be reached, fails, or does not speak its protocol. */
  llm_unavailable: { transient: true },
  /** The provider turned down the request, as for a model that it does not have. */
  llm_rejected: { transient: false },
  /** The model, or its provider's filter, declined to answer. */
  llm_refused: { transient: false },
  /** The answer ran into the model's limit on output. */
  llm_truncated: { transient: false },
  /** The answer is empty, is not JSON, or does not fit the schema. */
  llm_invalid_output: { transient: false },
  /** The search provider cannot be reached, refuses, or has no engine that works. */
  search_failed: { transient: true },
} as const;

export type ErrorCode = keyof typeof ERRORS;

/** One thing wrong with a request. `path` leads to the field. */
export interface InputIssue {
  path: (string | number)[];
  message: string;
}

/** The figures of a limit that was reached, for callers to act on. */
type LimitDetails =
  | { limit: number; windowSeconds: number; retryAfterSeconds: number }
  | { active: number; max: number }
  | { required: number; available: number; resetAt: string };

export class LonglineError extends Error {
  override readonly name = "LonglineError";
  readonly code: ErrorCode;
  readonly issues: InputIssue[] | undefined;
  readonly limit: LimitDetails | undefined;

  constructor(
    code: ErrorCode,
    message: string,
    options?: ErrorOptions & { issues?: InputIssue[]; limit?: LimitDetails },
  ) {
    super(message, options);
    this.code = code;
    this.issues = options?.issues;
    this.limit = options?.limit;
  }

  get transient(): boolean {
    return ERRORS[this.code].transient;
  }
}

/** Whether Postgres or Redis could not do the work just now, so that the same call may succeed later. */
export const isOutage = (error: unknown): boolean => error instanceof LonglineError && error.code === "unavailable";

/** For `catch`, on a call that can be done without while a store is away. */
export function ignoreOutage(error: unknown): undefined {
  if (!isOutage(error)) throw error;
}

/** An error as it is stored. */
export interface Failure {
  code: ErrorCode;
  message: string;
}

export const failureOf = ({ code, message }: LonglineError): Failure => ({ code, message });

export function messageOf(error: unknown): string {
  // Node reports a connection that failed on every address as an AggregateError with no message.
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

export const tooManyRedirects = (host: string) =>
  new LonglineError("too_many_redirects", `${host} redirected too many times. It may be in a loop.`);

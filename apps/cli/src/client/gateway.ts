import { setTimeout as sleep } from "node:timers/promises";
import {
  type ClientOptions,
  ConnectionError,
  Longline,
  LonglineError,
  OutdatedServerError,
  UnexpectedResponseError,
} from "@longline/client";
import { type Call, createTransport } from "@longline/client/transport";
import { messageOf } from "@longline/core";
import { CommandError } from "../errors.ts";
import { unlessStopped } from "../stop-signal.ts";

const MAX_WAIT_MS = 60_000;
const RETRY_MS = 1_000;
export const CALL_TIMEOUT_MS = 30_000;
/** A download is resumed for about as long as MAX_WAIT_MS. */
const RESUMING = { maxRetries: 12, retryBaseMs: 250, maxRetryDelayMs: 10_000, timeoutMs: 150_000 };

export interface Server {
  url: string;
  apiKey: string | undefined;
}

/** The server is away or busy, so asking again may help. */
class Unavailable extends CommandError {}

export class BrokenDownload extends CommandError {}

export type Gateway = ReturnType<typeof createGateway>;

/** The SDK as the commands use it: its errors become messages and exit codes, and each command chooses what to retry. */
export function createGateway(server: Server, stop: AbortSignal) {
  const { url } = server;
  const { sdk, resumingSdk, transport } = createClient(server);
  let hasAnswered = false;

  function explain(error: unknown, path = ""): CommandError {
    if (!(error instanceof LonglineError) || error instanceof ConnectionError) {
      stop.throwIfAborted();
      return unreachable(url, error);
    }
    if (error instanceof OutdatedServerError) return new CommandError(`${url}: ${error.message}`);
    const { status = 0 } = error;
    const isForeign = error instanceof UnexpectedResponseError;
    hasAnswered ||= !isForeign;
    const message = isForeign
      ? `${url} answered with status ${status}, and not as Longline's API does.`
      : error.message;
    if (status === 401) return new CommandError(`${message}\nSet LONGLINE_API_KEY to the key of the server at ${url}.`);
    if (status === 403 && path.startsWith("/admin/")) {
      return new CommandError(`${message}\nSet LONGLINE_API_KEY to the server's own key, or one made with --admin.`);
    }
    if (status === 429 || status >= 500) return new Unavailable(message);
    return new CommandError(message, { exitCode: status === 400 ? 2 : 1 });
  }

  async function explained<Answer>(pending: Promise<Answer>, path?: string): Promise<Answer> {
    try {
      const answer = await pending;
      hasAnswered = true;
      return answer;
    } catch (error) {
      throw explain(error, path);
    }
  }

  /** Whether the server has outcomes, and all that came with them. */
  async function isCurrent(): Promise<boolean> {
    try {
      await sdk.destinations.list({ signal: AbortSignal.any([stop, AbortSignal.timeout(CALL_TIMEOUT_MS)]) });
      return true;
    } catch (error) {
      if (error instanceof OutdatedServerError) return false;
      throw explain(error);
    }
  }

  return {
    isCurrent,

    /** An outdated server would ignore a newer option, and answer a newer route as if the job were missing. */
    async requireCurrent(feature: string): Promise<void> {
      if (!(await isCurrent())) throw new CommandError(`The server at ${url} is too old for ${feature}. Upgrade it.`);
    },

    /** Calls one of the SDK's methods. */
    call: <Answer>(method: (client: Longline) => Promise<Answer>) => explained(method(sdk)),

    /** Calls a route for which the SDK has no method that does what a command needs. */
    send: <Answer>(method: Call["method"], path: string, signal: AbortSignal, body?: object) =>
      explained(transport.fields<Answer>({ method, path, signal, body: JSON.stringify(body) }), path),

    /** For calls that are safe to repeat. A job outlives a restart of the server, so whoever follows it should too. */
    async withRetries<Answer>(attempt: (signal: AbortSignal) => Promise<Answer>): Promise<Answer> {
      const deadline = Date.now() + MAX_WAIT_MS;
      for (;;) {
        try {
          return await attempt(AbortSignal.any([stop, AbortSignal.timeout(CALL_TIMEOUT_MS)]));
        } catch (error) {
          // A server that has never answered is more likely a wrong address than one that is restarting.
          if (!(error instanceof Unavailable) || !hasAnswered || Date.now() > deadline) throw error;
          await unlessStopped(stop, sleep(RETRY_MS));
        }
      }
    },

    /** What one of the SDK's iterators gives, downloaded no faster than it is taken, and resumed after a cut. */
    async *download<Value>(method: (client: Longline, signal: AbortSignal) => AsyncIterable<Value>) {
      try {
        yield* method(resumingSdk, stop);
      } catch (error) {
        const explained = explain(error);
        if (!(explained instanceof Unavailable)) throw explained;
        throw new BrokenDownload(`The download broke off, so the output is incomplete. ${explained.message}`);
      }
    },
  };
}

function createClient({ url, apiKey }: Server) {
  const options: ClientOptions = {
    baseUrl: url,
    // Each command sets its own retries and time limit.
    maxRetries: 0,
    timeoutMs: Infinity,
    // The SDK follows no redirect, to protect its `x-api-key`. `fetch` itself keeps a bearer token from other origins.
    fetch(target, init) {
      const headers = new Headers(init?.headers);
      if (apiKey) headers.set("authorization", `Bearer ${apiKey}`);
      return fetch(target, { ...init, headers, redirect: "follow" });
    },
  };
  try {
    return {
      sdk: new Longline(options),
      resumingSdk: new Longline({ ...options, ...RESUMING }),
      transport: createTransport(options),
    };
  } catch (error) {
    throw unreachable(url, error);
  }
}

/** What `fetch` threw, without the SDK's wrapping. */
const unwrap = (error: unknown) => (error instanceof ConnectionError ? (error.cause ?? error) : error);

function unreachable(url: string, error: unknown): Unavailable {
  const failure = unwrap(error);
  const cause = failure instanceof Error ? (failure.cause ?? failure) : failure;
  return new Unavailable(`Could not reach Longline at ${url}: ${messageOf(cause)}`);
}

import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "@longline/core";
import { CommandError } from "../errors.ts";
import { unlessStopped } from "../stop-signal.ts";

const PATIENCE_MS = 60_000;
const RETRY_MS = 1_000;
export const CALL_TIMEOUT_MS = 30_000;

export interface Server {
  url: string;
  apiKey: string | undefined;
}

/** The server is away or busy, so asking again may help. */
class Unavailable extends CommandError {}

export type Transport = ReturnType<typeof createTransport>;

export function createTransport({ url, apiKey }: Server, stop: AbortSignal) {
  const headers = { "content-type": "application/json", ...(apiKey && { authorization: `Bearer ${apiKey}` }) };

  let hasAnswered = false;

  function unreachable(error: unknown): never {
    stop.throwIfAborted();
    const cause = error instanceof Error ? (error.cause ?? error) : error;
    throw new Unavailable(`Could not reach Longline at ${url}: ${messageOf(cause)}`);
  }

  function refusal(path: string, status: number, answer: Envelope | undefined): CommandError {
    const said = typeof answer?.error === "object" ? answer.error?.message : answer?.error;
    const message = said ?? `${url} answered with status ${status}, and not as Longline's API does.`;
    if (status === 401) return new CommandError(`${message}\nSet LONGLINE_API_KEY to the key of the server at ${url}.`);
    if (status === 403 && path.startsWith("/admin/")) {
      return new CommandError(`${message}\nSet LONGLINE_API_KEY to the server's own key, or one made with --admin.`);
    }
    if (status === 429 || status >= 500) return new Unavailable(message);
    return new CommandError(message, { exitCode: status === 400 ? 2 : 1 });
  }

  async function send<Answer>(method: string, path: string, signal: AbortSignal, body?: object): Promise<Answer> {
    const request = { method, headers, signal, body: body ? JSON.stringify(body) : null };
    const response = await fetch(url + path, request).catch(unreachable);
    const answer = parseEnvelope(await response.text().catch(unreachable));
    hasAnswered ||= answer !== undefined;
    if (answer?.success) return answer as Answer;
    throw refusal(path, response.status, answer);
  }

  /** For calls that are safe to repeat. A job outlives a restart of the server, so whoever follows it should too. */
  async function insist<Answer>(method: string, path: string, body?: object): Promise<Answer> {
    const deadline = Date.now() + PATIENCE_MS;
    for (;;) {
      try {
        return await send<Answer>(method, path, AbortSignal.any([stop, AbortSignal.timeout(CALL_TIMEOUT_MS)]), body);
      } catch (error) {
        // A server that has never answered is more likely a wrong address than one that is restarting.
        if (!(error instanceof Unavailable) || !hasAnswered || Date.now() > deadline) throw error;
        await unlessStopped(stop, sleep(RETRY_MS));
      }
    }
  }

  /** The values of a JSON Lines answer, downloaded no faster than they are taken. */
  async function* lines<Line>(path: string): AsyncGenerator<Line, void> {
    const response = await fetch(url + path, { headers, signal: stop }).catch(unreachable);
    if (!response.ok || !response.body) {
      throw refusal(path, response.status, parseEnvelope(await response.text().catch(unreachable)));
    }
    let rest = "";
    try {
      for await (const piece of response.body.pipeThrough(new TextDecoderStream())) {
        const [end = "", ...others] = piece.split("\n");
        const complete = [rest + end, ...others];
        rest = complete.pop() ?? "";
        for (const line of complete) yield JSON.parse(line) as Line;
      }
      if (rest !== "") throw new Error("its last line is cut short");
    } catch (error) {
      stop.throwIfAborted();
      throw new CommandError(`The download broke off, so the output is incomplete: ${messageOf(error)}`);
    }
  }

  return { send, insist, lines };
}

interface Envelope {
  success: boolean;
  /** Firecrawl's dialect has the text, and Reader's an object. */
  error?: string | { message?: string } | null;
}

function parseEnvelope(text: string): Envelope | undefined {
  try {
    const answer = JSON.parse(text);
    return typeof answer?.success === "boolean" ? answer : undefined;
  } catch {
    return undefined;
  }
}

import { randomUUID } from "node:crypto";
import { STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import { LonglineError, messageOf } from "@longline/core";
import type { Runtime } from "@longline/pipeline";
import type { ErrorPresenter } from "./context.ts";

const STATUS_BY_CAUSE: Record<string, number> = { HPE_HEADER_OVERFLOW: 431, ERR_HTTP_REQUEST_TIMEOUT: 408 };

/** Answers for requests too broken to reach the app. They still get the envelope, an id and a log line. */
export function createMalformedAnswers({ log, presentError }: { log: Runtime["log"]; presentError: ErrorPresenter }) {
  function refuse(cause: unknown, status: number) {
    const requestId = randomUUID();
    const error = new LonglineError("invalid_request", `The HTTP request cannot be read: ${messageOf(cause)}`);
    log.info({ requestId, status, code: error.code }, "request");
    const body = JSON.stringify(presentError(error, "").body);
    return { body, headers: { "content-type": "application/json", "x-request-id": requestId } };
  }

  return {
    /** The request is HTTP, but its Host and path make no URL. */
    onBadTarget(cause: unknown): Response {
      const { body, headers } = refuse(cause, 400);
      return new Response(body, { status: 400, headers });
    },

    onBadHttp(cause: NodeJS.ErrnoException, socket: Duplex): void {
      if (cause.code === "ECONNRESET" || cause.code === "HPE_INVALID_EOF_STATE" || !socket.writable) {
        socket.destroy();
        return;
      }
      const status = STATUS_BY_CAUSE[cause.code ?? ""] ?? 400;
      const { body, headers } = refuse(cause, status);
      const fields = Object.entries({ ...headers, "content-length": Buffer.byteLength(body), connection: "close" });
      const head = [`HTTP/1.1 ${status} ${STATUS_CODES[status]}`, ...fields.map((field) => field.join(": "))];
      socket.end(`${head.join("\r\n")}\r\n\r\n${body}`, () => socket.destroy());
    },
  };
}

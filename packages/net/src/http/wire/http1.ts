import type { Socket } from "node:net";
import { Readable } from "node:stream";
import { LonglineError } from "@longline/core";
import { type AnswerReader, createAnswerReader } from "./answer-reader.ts";
import type { Channel, WireRequest } from "./types.ts";

const SILENCE_MS = 1_000;
const UNSENDABLE = /[^\t\x20-\x7e\x80-\xff]/;

export function http1Channel(socket: Socket): Channel {
  let reader: AnswerReader | undefined;
  let silence: NodeJS.Timeout | undefined;
  let failure: Error | undefined;
  let isSending = false;
  /** What the last answer offered. Undefined until there has been one. */
  let offeredMs: number | undefined;

  function awaitSilence(): void {
    clearTimeout(silence);
    if (reader?.mayEndInSilence() && !socket.isPaused()) silence = setTimeout(() => socket.destroy(), SILENCE_MS);
  }

  socket.on("data", (bytes: Buffer) => {
    // Nobody has asked for these bytes, and the next request would take them for its answer.
    if (!reader || reader.isDone()) return void socket.destroy();
    reader.push(bytes);
    // Through its listener, a finished reader would keep the whole body in memory while the connection is idle.
    if (reader.isDone()) [offeredMs, reader] = [reader.keepAliveMs(), undefined];
    awaitSilence();
  });
  socket.on("error", (error) => {
    failure = error;
  });
  socket.on("end", () => socket.destroy());
  socket.on("close", () => {
    clearTimeout(silence);
    reader?.close(failure);
  });

  function sendStream(body: Readable, isChunked: boolean): void {
    isSending = true;
    const source = isChunked ? Readable.from(inChunks(body)).on("error", () => socket.destroy()) : body;
    source.once("end", () => (isSending = false)).pipe(socket, { end: false });
  }

  return {
    send(request, listener) {
      const { method, body } = request;
      const head = headOf(request);
      reader = createAnswerReader(listener, { method, isFirstAnswer: !reader && offeredMs === undefined });
      if (socket.destroyed) return reader.close(failure);
      socket.cork();
      socket.write(head, "latin1");
      if (body instanceof Readable) sendStream(body, /^transfer-encoding:/im.test(head));
      else if (body !== undefined) socket.write(body);
      socket.uncork();
    },
    pause() {
      socket.pause();
      awaitSilence();
    },
    resume() {
      socket.resume();
      awaitSilence();
    },
    keepAliveMs() {
      const isQuiet = !socket.destroyed && !isSending && socket.readableLength === 0;
      return isQuiet ? (reader?.keepAliveMs() ?? offeredMs ?? 0) : 0;
    },
    destroy: () => void socket.destroy(),
  };
}

function headOf({ method, path, host, fields, body }: WireRequest): string {
  let head = `${method} ${path} HTTP/1.1\r\nHost: ${host}\r\nConnection: keep-alive\r\n`;
  for (const [name, value] of fields) {
    if (UNSENDABLE.test(value)) {
      throw new LonglineError("invalid_request", `The ${name} header holds a character that cannot be sent.`);
    }
    head += `${name}: ${value}\r\n`;
  }
  if (body !== undefined && !(body instanceof Readable)) head += `Content-Length: ${Buffer.byteLength(body)}\r\n`;
  return `${head}\r\n`;
}

async function* inChunks(body: AsyncIterable<Buffer>) {
  for await (const chunk of body) yield* [`${chunk.length.toString(16)}\r\n`, chunk, "\r\n"];
  yield "0\r\n\r\n";
}

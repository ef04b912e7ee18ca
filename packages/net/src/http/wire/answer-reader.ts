import { createChunkDecoder } from "./chunks.ts";
import { cutOff, noAnswer, notHttp } from "./faults.ts";
import type { ParsedHead } from "./head.ts";
import { createHeadScanner } from "./head-scanner.ts";
import type { Ending, Listener } from "./types.ts";

const CLEAN: Ending = { kind: "clean" };
const OVERRUN: Ending = { kind: "overrun" };
const ANOTHER_ANSWER = /HTTP\/\d(\.\d)? \d{3}/i;

export type AnswerReader = ReturnType<typeof createAnswerReader>;

/**
 * Reads one HTTP/1 answer from a connection's bytes. It forgives what browsers do, which llhttp, the parser of Node and
 * undici, cannot be made to. Whatever it forgives, the connection is not used again.
 */
export function createAnswerReader(listener: Listener, asked: { method: string; isFirstAnswer: boolean }) {
  const scanner = createHeadScanner(asked);
  let state: "head" | "length" | "afterLength" | "firstChunk" | "chunks" | "untilClose" | "surplus" | "done" = "head";
  let chunks: ReturnType<typeof createChunkDecoder> | undefined;
  let bytesLeft = 0;
  let hasBytes = false;
  let offeredMs = 0;
  let keepAliveMs = 0;

  function end(ending: Ending, { isReusable } = { isReusable: false }): void {
    state = "done";
    if (isReusable) keepAliveMs = offeredMs;
    listener.onEnd(ending);
  }

  function fail(error: Error): void {
    if (state !== "head") {
      end({ kind: "cut", error });
      return;
    }
    state = "done";
    listener.onError(error);
  }

  function startBody(head: ParsedHead, rest: Buffer): void {
    const isAlwaysEmpty = head.status === 204 || head.status === 304;
    const framed = head.length === undefined ? "untilClose" : "length";
    state = head.isChunked ? "firstChunk" : framed;
    offeredMs = head.keepAliveMs;
    bytesLeft = head.length ?? 0;
    listener.onHead(head);
    if (isAlwaysEmpty || asked.method === "HEAD") {
      // A server that announces a body where none may be might still send it.
      const mayFollow = isAlwaysEmpty && (head.isChunked || bytesLeft > 0);
      end(CLEAN, { isReusable: rest.length === 0 && !mayFollow });
    } else if (rest.length > 0 || state === "length") read(rest);
  }

  function readLength(bytes: Buffer): void {
    const data = bytes.length > bytesLeft ? bytes.subarray(0, bytesLeft) : bytes;
    bytesLeft -= data.length;
    if (data.length > 0) listener.onData(data);
    if (bytesLeft > 0) return;
    if (data === bytes) {
      if (listener.expectsSurplus?.()) state = "afterLength";
      else end(CLEAN, { isReusable: true });
      return;
    }
    const surplus = bytes.subarray(data.length);
    const text = surplus.toString("latin1").replace(/^[\s\0]+/, "");
    if (text === "" || /^HTTP\//i.test(text) || !listener.wantsSurplus()) end(CLEAN);
    else readSurplus(surplus);
  }

  function readSurplus(bytes: Buffer): void {
    state = "surplus";
    const another = bytes.toString("latin1").search(ANOTHER_ANSWER);
    listener.onData(another < 0 ? bytes : bytes.subarray(0, another));
    if (another >= 0) end(OVERRUN);
  }

  function readChunks(bytes: Buffer): void {
    chunks ??= createChunkDecoder(listener.onData);
    const surplusBytes = chunks.push(bytes);
    if (surplusBytes !== undefined) end(CLEAN, { isReusable: surplusBytes === 0 && chunks.isRegular() });
  }

  function read(bytes: Buffer): void {
    // Scripts set the header themselves, and then print their page as it is.
    if (state === "firstChunk") state = /[\da-f ]/i.test(bytes.toString("latin1", 0, 1)) ? "chunks" : "untilClose";

    if (state === "length" || state === "afterLength") readLength(bytes);
    else if (state === "chunks") readChunks(bytes);
    else if (state === "untilClose") listener.onData(bytes);
    else if (state === "surplus") readSurplus(bytes);
    else if (state === "head") {
      const found = scanner.push(bytes);
      if (found) startBody(found.head, found.rest);
    }
  }

  function closeBeforeBody(error: Error | undefined): void {
    const head = scanner.unfinishedRedirect();
    if (head) {
      listener.onHead({ ...head, length: 0 });
      end(CLEAN);
    } else if (scanner.hasOnlyJunk() && asked.isFirstAnswer) fail(notHttp("it sent no status line"));
    else fail(error ?? (hasBytes ? cutOff() : noAnswer()));
  }

  function close(error: Error | undefined): void {
    if (state === "head") closeBeforeBody(error);
    else if (error && (state === "untilClose" || state === "surplus")) end({ kind: "reset", error });
    else if (state === "surplus") end(OVERRUN);
    else if (state === "untilClose" || state === "afterLength") end(CLEAN);
    else if (state === "chunks" && chunks?.hasAllData()) end(CLEAN);
    else if (state !== "done") fail(error ?? cutOff());
  }

  return {
    push(bytes: Buffer): void {
      hasBytes = true;
      try {
        read(bytes);
      } catch (error) {
        fail(error as Error);
      }
    },

    /** No more bytes will come. */
    close(error?: Error): void {
      try {
        close(error);
      } catch (thrown) {
        fail(thrown as Error);
      }
    },

    isDone: () => state === "done",
    /** The server thinks that it has finished, so it may send no more and yet keep the connection open. */
    mayEndInSilence: () =>
      state === "afterLength" || state === "surplus" || (state === "chunks" && chunks?.hasAllData() === true),
    keepAliveMs: () => keepAliveMs,
  };
}

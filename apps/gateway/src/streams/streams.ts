import type { Settings } from "@longline/core";

const STALL_MS = 120_000;
// A long message goes out in pieces, so that a reader on a slow link is not taken for a stalled one.
export const PIECE_BYTES = 64 * 1_024;
const MOST_FAREWELL_MS = 3_000;

/** A connection, as either protocol offers it. */
export interface Wire {
  /** Calls `written` once the operating system has taken the piece. A write that fails ends in a close instead. */
  write(piece: Buffer, isLast: boolean, written: () => void): void;
  /** Shows proxies and the reader that a quiet stream is alive. Never called in the middle of a message. */
  beat(): void;
  /** Ends the stream in good order because the gateway is stopping. */
  leave(): void;
  cut(): void;
  onClose(listener: () => void): void;
}

export interface Stream {
  /** Aborted when the reader has gone or the gateway is stopping. */
  signal: AbortSignal;
  /** Resolves when the message has left this process. Await it before the next. Throws once `signal` is aborted. */
  send(message: string): Promise<void>;
  /** Ends the stream after the message that it is sending, with `leave` in place of the wire's own. */
  dismiss(leave?: () => void): void;
}

export type Streams = ReturnType<typeof createStreams>;

/** The open streams of one gateway: their back-pressure, heartbeats and end. */
export function createStreams(
  { streamHeartbeatSeconds, shutdownSeconds }: Pick<Settings, "streamHeartbeatSeconds" | "shutdownSeconds">,
  stallMs = STALL_MS,
) {
  const stoppers = new Set<() => void>();
  let isStopping = false;

  function open(wire: Wire): Stream {
    const ended = new AbortController();
    let isSending = false;
    let isClosed = false;
    let endWrite = () => {};
    let parting: (() => void) | undefined;
    let farewell: NodeJS.Timeout | undefined;
    const heartbeat = setInterval(() => isSending || wire.beat(), streamHeartbeatSeconds * 1_000);

    function stop(leave = wire.leave): void {
      if (ended.signal.aborted) return;
      parting = leave;
      ended.abort();
      clearInterval(heartbeat);
      farewell = setTimeout(wire.cut, Math.min(shutdownSeconds * 1_000, MOST_FAREWELL_MS));
      if (!isSending) leave();
    }

    async function send(message: string): Promise<void> {
      ended.signal.throwIfAborted();
      const bytes = Buffer.from(message);
      const stall = setTimeout(wire.cut, stallMs);
      isSending = true;
      for (let at = 0; at < bytes.length && !isClosed; at += PIECE_BYTES) {
        await new Promise<void>((resolve) => {
          endWrite = resolve;
          wire.write(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= bytes.length, resolve);
        });
        stall.refresh();
      }
      isSending = false;
      clearTimeout(stall);
      if (!isClosed) parting?.();
      ended.signal.throwIfAborted();
    }

    stoppers.add(stop);
    wire.onClose(() => {
      isClosed = true;
      stoppers.delete(stop);
      clearInterval(heartbeat);
      clearTimeout(farewell);
      ended.abort();
      endWrite();
    });
    if (isStopping && !isClosed) stop();
    return { signal: ended.signal, send, dismiss: stop };
  }

  return {
    open,
    stallMs,
    /** No healthy connection is idle for this long. */
    silenceMs: stallMs + streamHeartbeatSeconds * 1_000,
    count: () => stoppers.size,
    /** Ends every stream after the message that it is sending, and any that opens later at once. */
    stop(): void {
      if (isStopping) return;
      isStopping = true;
      for (const stop of stoppers) stop();
    },
  };
}

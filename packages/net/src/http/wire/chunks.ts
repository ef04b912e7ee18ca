import { notHttp } from "./faults.ts";
import { MAX_HEAD_BYTES } from "./types.ts";

const LF = 10;
const SIZE_LINE = /^[ \t]*([\da-f]{1,16})[ \t]*(?:;|\r?\n)/i;
const MAX_LINE_BYTES = 16 * 1024;
// The limits on a body count only its data, so framing and trailers need a bound of their own.
const FRAMING_PER_BYTE = 8;

/** Undoes `Transfer-Encoding: chunked`. Lines may end in a bare LF, and sizes may be padded. */
export function createChunkDecoder(onData: (chunk: Buffer) => void) {
  let expected: "size" | "endOfData" | "trailer" | "nothing" = "size";
  let dataBytes = 0;
  let spareFramingBytes = MAX_HEAD_BYTES;
  let line = "";
  let isRegular = true;

  function takeLine(): void {
    spareFramingBytes -= line.length;
    if (spareFramingBytes < 0) throw notHttp("its chunks hold next to no data");
    if (!line.endsWith("\r\n")) isRegular = false;
    const isEmpty = line === "\r\n" || line === "\n";
    if (expected === "trailer") {
      if (isEmpty) expected = "nothing";
      else if (!/^[\w-]+:/.test(line)) isRegular = false;
    } else if (expected === "endOfData") {
      if (!isEmpty) throw notHttp("a chunk is longer than its size");
      expected = "size";
    } else {
      const size = SIZE_LINE.exec(line)?.[1];
      if (size === undefined) throw notHttp("a chunk has no valid size");
      dataBytes = Number.parseInt(size, 16);
      expected = dataBytes > 0 ? "endOfData" : "trailer";
    }
  }

  return {
    /** Once the body has ended, gives the number of bytes that came after it. Throws if the framing is broken. */
    push(bytes: Buffer): number | undefined {
      let at = 0;
      while (at < bytes.length && expected !== "nothing") {
        if (dataBytes > 0) {
          const data = bytes.subarray(at, at + dataBytes);
          dataBytes -= data.length;
          at += data.length;
          spareFramingBytes += FRAMING_PER_BYTE * data.length;
          onData(data);
          continue;
        }
        const end = bytes.indexOf(LF, at) + 1;
        line += bytes.toString("latin1", at, end || bytes.length);
        if (line.length > MAX_LINE_BYTES) throw notHttp("a chunk has no valid size");
        if (end === 0) break;
        at = end;
        takeLine();
        line = "";
      }
      return expected === "nothing" ? bytes.length - at : undefined;
    },

    /** The last chunk has come, and only the closing line is missing. */
    hasAllData: () => expected === "trailer",
    isRegular: () => isRegular,
  };
}

import { isUtf8 } from "node:buffer";
import { LonglineError } from "@longline/core";
import { decompress, isGzip } from "../decompress.ts";
import { ROBOTS_MAX_BYTES } from "./robots.ts";

/** The text of a robots.txt, in whatever encoding its author's editor saved it. Throws if it cannot be unpacked. */
export async function decodeRobots(body: Buffer): Promise<string> {
  const bytes = isGzip(body) ? await unpack(body) : body;
  const text = textOf(bytes);
  // The limit has cut its last line short, and half of a rule covers more than the whole did.
  const isCut = bytes.length >= ROBOTS_MAX_BYTES;
  return isCut ? text.slice(0, Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r"), 0)) : text;
}

/** Object stores serve a compressed file without saying so. */
async function unpack(body: Buffer): Promise<Buffer> {
  const partial = body.length >= ROBOTS_MAX_BYTES;
  const { bytes, error } = await decompress("gzip", body, { maxBytes: ROBOTS_MAX_BYTES, partial });
  if (error) throw new LonglineError("bad_response", `Its gzip compression is broken (${error.message}).`);
  return bytes;
}

function textOf(bytes: Buffer): string {
  const [first, second] = bytes;
  // With no byte order mark, UTF-16 shows in the zero beside its first ASCII letter.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder("utf-16be").decode(bytes);
  if (isUtf8(bytes)) return bytes.toString();
  // Escaped, the bytes of any other charset match the URLs that the site's own pages make.
  return bytes
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "")
    .replace(/[\x80-\xff]+/g, (run) => escape(run));
}

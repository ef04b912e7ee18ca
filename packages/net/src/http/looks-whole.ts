const TAIL_BYTES = 1_024;
const XML_ROOT = /<([a-z][\w:.-]*)/i;
// What a browser does not read as tags. An unclosed one runs to the end.
const NOT_MARKUP =
  /<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<(script|style|textarea|xmp)\b[\s\S]*?(?:<\/\1\s*>|$)/gi;

/**
 * Whether a document shows by its own last bytes that it is complete. It reads the whole body, so it is only for an
 * answer whose ending is in doubt. Plain text has no such sign.
 */
export function looksWhole(body: Buffer): boolean {
  const start = body.toString("latin1", 0, TAIL_BYTES).replace(/^(\xef\xbb\xbf)?\s*/, "");
  const tail = body.toString("latin1", Math.max(0, body.length - TAIL_BYTES));
  if (start.startsWith("%PDF-")) return tail.trimEnd().endsWith("%%EOF");
  // A zip file, such as a Word document, ends with a record of 22 bytes.
  if (start.startsWith("PK\x03\x04")) return tail.slice(-22).startsWith("PK\x05\x06");
  if (start.startsWith("{") || start.startsWith("[")) return isJson(body);
  return tail.replace(/[\s\0]/g, "").endsWith(">") && isClosedMarkup(body.toString("latin1"));
}

function isJson(body: Buffer): boolean {
  try {
    JSON.parse(new TextDecoder().decode(body));
    return true;
  } catch {
    return false;
  }
}

/** Caches and hosts add comments and scripts after `</html>`. A script or a frame's `srcdoc` may hold one of its own. */
function isClosedMarkup(text: string): boolean {
  let isUnclosed = false;
  const markup = text
    .replaceAll("\0", "")
    .replace(NOT_MARKUP, (part) => {
      isUnclosed = !/(-->|\]\]>|<\/(script|style|textarea|xmp)\s*>)$/i.test(part.slice(-32));
      return "";
    })
    .trimEnd()
    .toLowerCase();
  const last = /<\/([\w:.-]+)\s*>$/.exec(markup.slice(-128))?.[1];
  if (isUnclosed || !last) return false;
  const isRoot =
    last === "html" || last === "body" || (/^\W*\?xml/.test(markup) && last === XML_ROOT.exec(markup)?.[1]);
  const count = (tag: string) => markup.match(new RegExp(`${RegExp.escape(tag)}[\\s>]`, "g"))?.length ?? 0;
  return isRoot && count(`<${last}`) <= count(`</${last}`);
}

import { ENDS_NAME, isAt, LESS, SLASH, traitsOf } from "./bytes.ts";

/** Whether a whole tag name stands at `at`, in any case. */
function isNameAt(bytes: Buffer, at: number, name: string): boolean {
  for (let index = 0; index < name.length; index += 1) {
    if (((bytes[at + index] ?? 0) | 0x20) !== name.charCodeAt(index)) return false;
  }
  return (traitsOf(bytes[at + name.length]) & ENDS_NAME) !== 0;
}

/** Where the end tag of a script, style or other text-only element starts, or -1. */
export function findRawTextEnd(bytes: Buffer, from: number, name: string, inNoscript: boolean): number {
  if (name === "plaintext") return bytes.length;
  // Old pages write `<!-- document.write("<script></script>") -->`, and that end tag is not the script's.
  let inCommentAt = -1;
  let innerScriptAt = -1;
  for (let at = bytes.indexOf(LESS, from); at >= 0; at = bytes.indexOf(LESS, at + 1)) {
    if (bytes[at + 1] === SLASH) {
      if (inNoscript && isNameAt(bytes, at + 2, "noscript")) return at;
      if (!isNameAt(bytes, at + 2, name)) continue;
      if (innerScriptAt < 0 || bytes.subarray(innerScriptAt, at).includes("-->")) return at;
      inCommentAt = at;
      innerScriptAt = -1;
    } else if (name === "script" && innerScriptAt < 0) {
      if (isAt(bytes, at + 1, "!--")) inCommentAt = at + 2;
      else if (inCommentAt >= 0 && isNameAt(bytes, at + 1, name)) {
        if (bytes.subarray(inCommentAt, at).includes("-->")) inCommentAt = -1;
        else innerScriptAt = at;
      }
    }
  }
  return -1;
}

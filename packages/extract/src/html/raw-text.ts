const SLASH = 0x2f;
const BANG = 0x21;

/** Whether a whole tag name stands at `at`, in any case. */
function isNameAt(html: string, at: number, name: string): boolean {
  for (let index = 0; index < name.length; index += 1) {
    if ((html.charCodeAt(at + index) | 0x20) !== name.charCodeAt(index)) return false;
  }
  return /[\t\n\f\r />]/.test(html.charAt(at + name.length));
}

/** Where the end tag of a script, style or other text-only element starts, or -1. */
export function findRawTextEnd(html: string, from: number, name: string, inNoscript: boolean): number {
  if (name === "plaintext") return html.length;
  // Old pages write `<!-- document.write("<script></script>") -->`, and that end tag is not the script's.
  let inCommentAt = -1;
  let innerScriptAt = -1;
  for (let at = html.indexOf("<", from); at >= 0; at = html.indexOf("<", at + 1)) {
    const next = html.charCodeAt(at + 1);
    if (next === SLASH) {
      if (inNoscript && isNameAt(html, at + 2, "noscript")) return at;
      if (!isNameAt(html, at + 2, name)) continue;
      if (innerScriptAt < 0 || html.slice(innerScriptAt, at).includes("-->")) return at;
      inCommentAt = at;
      innerScriptAt = -1;
      continue;
    }
    if (name !== "script" || innerScriptAt >= 0) continue;
    if (next === BANG && html.startsWith("--", at + 2)) {
      inCommentAt = at + 2;
    } else if (inCommentAt >= 0 && isNameAt(html, at + 1, name)) {
      if (html.slice(inCommentAt, at).includes("-->")) inCommentAt = -1;
      else innerScriptAt = at;
    }
  }
  return -1;
}

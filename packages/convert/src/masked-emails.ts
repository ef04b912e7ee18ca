import type { Document } from "domhandler";
import { newText } from "./html/nodes.ts";
import { setChildren, walkElements } from "./html/tree.ts";
import type { Description } from "./metadata.ts";

// Cloudflare shows "[email protected]" in place of any text that looks like an address, and has a script put it back.

const MASKED_LINK = "/cdn-cgi/l/email-protection";

/** The text is in hex. Its first byte is a key, with which each of the others is XORed. */
function unmask(hex: string | undefined): string | undefined {
  if (!hex || !/^([\da-f]{2}){2,}$/i.test(hex)) return undefined;
  const bytes = Buffer.from(hex, "hex");
  const key = bytes.readUInt8(0);
  return Buffer.from(bytes.subarray(1).map((byte) => byte ^ key)).toString();
}

const hasMasks = ({ declared, linking }: Description) =>
  declared.script.some(({ attribs }) => attribs.src?.includes("email-decode")) ||
  linking?.some(({ attribs }) => attribs.href?.includes(MASKED_LINK));

/** Does that script's work, so that the page needs no browser. */
export function unmaskEmails(root: Document, description: Description): void {
  if (!hasMasks(description)) return;
  walkElements(root, (element) => {
    const { attribs } = element;
    const text = unmask(attribs["data-cfemail"]);
    const address = unmask(attribs.href?.split(`${MASKED_LINK}#`)[1]);
    if (address !== undefined) attribs.href = `mailto:${address}`;
    if (text === undefined) return true;
    if (address === undefined) Object.assign(element, { name: "span", attribs: {} });
    setChildren(element, [newText(text)]);
    return false;
  });
}

import type { Document } from "domhandler";
import type { DeclaredType } from "./content-kind.ts";
import type { Source } from "./conversion.ts";
import { type Decoded, decode } from "./decode.ts";
import { parseHtml } from "./html/parse.ts";
import { unmaskEmails } from "./masked-emails.ts";
import { type Description, readMetadata } from "./metadata.ts";
import { queryCharsetOf } from "./query-charset.ts";

/** An HTML document, parsed, with what it says about itself. */
export interface OpenedPage extends Description, Pick<Decoded, "body"> {
  root: Document;
  url: string;
  /** That of the queries in its links, if it is not UTF-8. */
  charset: string | undefined;
}

/** `skim` leaves out the markup that only a caller's selectors could see. */
export function openPage(
  { bytes, url }: Pick<Source, "bytes" | "url">,
  { mediaType, charset: label }: DeclaredType,
  skim: boolean,
): OpenedPage {
  const { body, encoding, warnings: ofDecoding } = decode(bytes, "html", label);
  const root = parseHtml(body, { xhtml: mediaType.endsWith("xml"), skim });
  const charset = queryCharsetOf(encoding);
  const description = readMetadata(root, url, charset);
  unmaskEmails(root, description);
  return { ...description, warnings: [...ofDecoding, ...description.warnings], root, url, body, charset };
}

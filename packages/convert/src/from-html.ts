import type { Content } from "@longline/core";
import type { Document } from "domhandler";
import { chooseContent, type ParsedPage } from "./choose-content.ts";
import type { Conversion, ConversionOptions } from "./conversion.ts";
import { readImages } from "./images.ts";
import { discoverLinks, findLinking, readLinks } from "./links.ts";
import { readAttributes } from "./select/css.ts";
import { writeHtml, writeMarkdown, writePlainText } from "./write/index.ts";
import { assertInProportion } from "./write/proportion.ts";

type Formats = Pick<Conversion, "content" | "warnings" | "discovered">;

/** Gives the formats that are made from a page's tree. It changes the tree, which cannot be used again. */
export async function fromHtml(page: ParsedPage, options: ConversionOptions, sourceBytes: number): Promise<Formats> {
  const wanted = new Set(options.formats);
  const { root, baseUrl, charset } = page;
  const linking = page.linking ?? (options.discover || wanted.has("links") ? findLinking(root) : []);
  const discovered = options.discover ? discoverLinks(linking, baseUrl, charset) : [];
  const content: Content = {};
  if (wanted.has("links")) content.links = readLinks(linking, baseUrl, charset);
  if (wanted.has("images")) content.images = readImages(root, baseUrl, charset);
  if (wanted.has("attributes")) content.attributes = readAttributes(root, options.attributes);
  if (!wanted.has("markdown") && !wanted.has("html") && !wanted.has("plainText")) {
    return { content, warnings: [], discovered };
  }

  const { root: chosen, warnings } = chooseContent(page, options);
  assertInProportion(chosen, sourceBytes);
  if (wanted.has("markdown")) content.markdown = await markdownOf(chosen, options);
  if (wanted.has("html")) content.html = writeHtml(chosen);
  if (wanted.has("plainText")) content.plainText = writePlainText(chosen);
  return { content, warnings, discovered };
}

async function markdownOf(root: Document, { writer }: ConversionOptions): Promise<string> {
  return writer === "turndown" ? (await import("./write/turndown.ts")).writeWithTurndown(root) : writeMarkdown(root);
}

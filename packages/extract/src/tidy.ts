import type { ExtractOptions } from "@longline/core";
import type { CheerioAPI } from "cheerio/slim";

const isInline = (url: string) => /^\s*data:/i.test(url);

/** Makes links and images stand alone: absolute, and naming the real image rather than its placeholder. */
export function tidy($: CheerioAPI, baseUrl: string | undefined, options: ExtractOptions): void {
  const absolute = (url: string) => URL.parse(url, baseUrl)?.href ?? url.trim();

  // A parser that meets a frameset drops the body, and it reads the other two as raw text.
  for (const element of $("frameset, noframes, plaintext")) element.name = "div";

  for (const { attribs } of $("a[href]")) {
    const href = absolute(attribs.href ?? "");
    if (/^(javascript|vbscript|data):/i.test(href)) delete attribs.href;
    else attribs.href = href;
  }

  for (const image of $("img")) {
    const { attribs } = image;
    const firstOfSet = (attribs.srcset ?? attribs["data-srcset"])?.trim().split(/,?\s/, 1)[0];
    const sources = [attribs["data-src"], attribs["data-original"], attribs["data-lazy-src"], attribs.src, firstOfSet];
    const source = sources.find((url) => url?.trim() && !isInline(url)) ?? attribs.src;
    if (!source?.trim()) continue;
    if (options.removeBase64Images && isInline(source)) $(image).replaceWith($("<span>").text(attribs.alt ?? ""));
    else attribs.src = absolute(source);
  }
}

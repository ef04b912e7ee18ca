import type { Content, ContentOptions } from "@longline/core";

const escapeHtml = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** Plain text, Markdown, JSON and XML are given unchanged. */
export function fromText(text: string, options: ContentOptions): { content: Content; warnings: string[] } {
  const wanted = new Set(options.formats);
  const content: Content = {};
  for (const format of ["markdown", "plainText", "rawHtml"] as const) if (wanted.has(format)) content[format] = text;
  for (const format of ["links", "images"] as const) if (wanted.has(format)) content[format] = [];
  if (wanted.has("html")) content.html = text && `<pre>${escapeHtml(text)}</pre>`;
  if (wanted.has("attributes")) content.attributes = (options.attributes ?? []).map((it) => ({ ...it, values: [] }));
  return { content, warnings: unusedSelectors(options) };
}

export function unusedSelectors(options: ContentOptions): string[] {
  const names = (["includeTags", "excludeTags", "cssSelector", "xpath"] as const).filter((it) => options[it]?.length);
  return names.length > 0 ? [`The page is not HTML, so these were not applied: ${names.join(", ")}.`] : [];
}

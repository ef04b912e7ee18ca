/** Many sites answer any unknown path, robots.txt and sitemaps included, with a page and status 200. */
export function isHtmlPage(text: string): boolean {
  const start = text.slice(0, 2048).replace(/<\?xml[^>]*>|<!--.*?-->/gs, "");
  return /^\s*<(!doctype\s+html|html|head|body)[\s>]/i.test(start);
}

// Runs one of the contenders that Longline is compared with, in a process of its own.
import dns from "node:dns";
import { createRequire } from "node:module";
import { join } from "node:path";
import { createGuard } from "../../../packages/net/src/guard/guard.ts";

/** A batch when `urls` is given, and otherwise a crawl of all that lies beside `start`. */
export interface Order {
  start: string;
  urls?: string[];
}

interface CrawleeContext {
  request: { loadedUrl: string };
  $(selector: string): { remove(): void; html(): string | null };
  enqueueLinks(options: object): Promise<unknown>;
}

const [kind, installFolder = "", concurrencyText] = process.argv.slice(2);
const concurrency = Number(concurrencyText);
const require = createRequire(join(installFolder, "package.json"));

// Crawlee has no option that names a name server for all its connections. It is lent Longline's look-up, so that names
// cost both the same.
const dnsServers = process.env.LONGLINE_DNS_SERVERS?.split(",");
if (dnsServers) {
  const { lookup } = createGuard({ dnsServers, allowNetworks: ["127.0.0.0/8"], blockedDomains: [] });
  Object.assign(dns, { lookup });
}

/** In memory, silent, at full concurrency from the start, and without the sessions and retries that it need not use. */
async function crawlee({ start, urls }: Order): Promise<string[]> {
  const { CheerioCrawler, Configuration, log, LogLevel } = require("@crawlee/cheerio");
  const turndown = new (require("turndown"))({ headingStyle: "atx", codeBlockStyle: "fenced" });
  log.setLevel(LogLevel.OFF);
  // Kept Markdown would hold on to the strings that it was cut from, and so cost Crawlee collections.
  const converted: string[] = [];
  const options = {
    minConcurrency: concurrency,
    maxConcurrency: concurrency,
    maxRequestRetries: 0,
    ignoreSslErrors: false,
    useSessionPool: false,
    persistCookiesPerSession: false,
    async requestHandler({ request, $, enqueueLinks }: CrawleeContext) {
      if (!urls) await enqueueLinks({ globs: [new URL("**/*.html", start).href] });
      $("script, style, noscript, nav, header, footer, aside").remove();
      if (turndown.turndown($("body").html() ?? "")) converted.push(request.loadedUrl);
    },
  };
  await new CheerioCrawler(options, new Configuration({ persistStorage: false })).run(urls ?? [start]);
  return converted;
}

async function floor({ urls = [] }: Order): Promise<string[]> {
  const { request } = require("undici");
  const { Parser } = require("htmlparser2");
  const waiting = urls.values();
  const done: string[] = [];
  async function loop(): Promise<void> {
    for (const url of waiting) {
      new Parser({}).end(await (await request(url)).body.text());
      done.push(url);
    }
  }
  await Promise.all(Array.from({ length: concurrency }, loop));
  return done;
}

process.on("message", async (order: Order) => process.send?.(await (kind === "crawlee" ? crawlee : floor)(order)));
process.on("disconnect", () => process.exit());

import { access, constants, mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "@longline/core";
import type { Api, Page } from "../client/api.ts";
import { withApi } from "../client/connect.ts";
import { fileNameFor } from "../client/file-name.ts";
import type { Invocation } from "../command-line/command.ts";
import { maxAgeMs, wholeNumber } from "../command-line/values.ts";
import { CommandError, usageError } from "../errors.ts";
import { asJsonLine, asLines, print, tell } from "../output.ts";
import { unlessStopped } from "../stop-signal.ts";

const POLL_MS = 250;

type Sink = (page: Page) => Promise<void>;

export async function crawl(invocation: Invocation): Promise<void> {
  const { args, options, stop } = invocation;
  const [url = ""] = args;
  const limit = options.limit === undefined ? undefined : wholeNumber("--limit", options.limit, 1);
  const scrapeOptions = { maxAge: maxAgeMs(options["max-age"]) };
  const save = options.out === undefined ? toJsonLines : await toFilesIn(options.out);

  await withApi(invocation, async (api) => {
    const { id, warning } = await api.startCrawl({ url, limit, scrapeOptions });
    if (warning) tell(warning);
    const { status, error, saved, errorPages } = await follow(api, id, save, stop).catch(async (failure: unknown) => {
      // Nobody will read the rest, so spare the site. This fails harmlessly if the crawl has already ended.
      await api.cancelCrawl(id).catch(() => {});
      throw failure;
    });

    const failed = errorPages + (await reportErrors(api, id));
    const where = options.out === undefined ? "" : ` into ${options.out}`;
    tell(`Crawled ${saved} ${saved === 1 ? "page" : "pages"}${where}${failed > 0 ? `, with ${failed} failed` : ""}.`);
    if (status === "cancelled") throw new CommandError("The crawl was cancelled.");
    if (status === "failed") throw new CommandError(`The crawl failed: ${error}`);
    if (saved === errorPages) throw new CommandError("No page could be read.");
  });
}

const toJsonLines: Sink = (page) => print(asJsonLine(page));

async function toFilesIn(folder: string): Promise<Sink> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw usageError(`--out must be a folder that can be written: ${messageOf(error)}`);
  }
  return ({ markdown = "", metadata }) => writeFile(join(folder, fileNameFor(metadata.url)), asLines(markdown));
}

/** Saves each page as it arrives, until the crawl has ended and none is left. */
async function follow(api: Api, id: string, save: Sink, stop: AbortSignal) {
  let saved = 0;
  let errorPages = 0;
  for (;;) {
    // `next` only says that there is more. The offset is our own, so the key never goes to another address.
    const { status, error, data, next } = await api.crawlStatus(id, saved);
    for (const page of data) {
      await unlessStopped(stop, save(page));
      saved += 1;
      if (page.metadata.statusCode < 400) continue;
      errorPages += 1;
      tell(`${page.metadata.url}: The site answered with status ${page.metadata.statusCode}.`);
    }
    if (next) continue;
    if (status !== "scraping") return { status, error, saved, errorPages };
    await unlessStopped(stop, sleep(POLL_MS));
  }
}

async function reportErrors(api: Api, id: string): Promise<number> {
  const { errors, robotsBlocked } = await api.crawlErrors(id);
  for (const url of robotsBlocked) tell(`${url}: Skipped, as robots.txt asks.`);
  for (const { url, error } of errors) tell(`${url}: ${error}`);
  return errors.length;
}

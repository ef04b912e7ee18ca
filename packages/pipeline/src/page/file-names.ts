import { extensionOf, isAssetUrl, LonglineError, type Skip } from "@longline/core";
import type { Verdict } from "@longline/store";
import { LRUCache } from "lru-cache";
import { AGAIN, withVerdict } from "./early-ends.ts";
import type { Cached, Response, Seen, Visit, VisitResult } from "./types.ts";

// A link such as `/sdks/node.js` may be a page or a file. Its answer's type decides.

/** After this many files and no page, the others with their extension are taken for files. */
const ENOUGH_FILES = { inFolder: 3, onSite: 10 };
const WAIT_FOR_ANSWERS_MS = 250;

const skipped = (detail: string): Verdict => ({ kind: "skipped", skip: { reason: "fileType", detail } satisfies Skip });
export const IS_A_FILE = skipped("Its name is a file's, and its answer was no page.");
const LIKE_OTHER_FILES = skipped("Other names like it were files with no text to read.");

/** Whether a crawl's link has turned out to be the file that its name says, be it `/tool.zip` or `/tool.zip/`. */
export function isFile({ job, page }: Visit, url: URL, contentType = ""): boolean {
  if (page.role !== "page" || !job.spec.crawl || /html|markdown/i.test(contentType)) return false;
  return isAssetUrl(url.pathname.endsWith("/") ? new URL(url.origin + url.pathname.slice(0, -1)) : url);
}

export function isFileAfterAll(visit: Visit, loaded: Response | Cached): boolean {
  if (loaded.kind === "cached") return isFile(visit, loaded.url, loaded.entry.facts.contentType);
  return !loaded.confirms && isFile(visit, loaded.url, loaded.headers["content-type"]);
}

interface Tally {
  enough: number;
  pages: number;
  files: number;
  inFlight: number;
}

/** Asks for few such names at once, and learns from the answers. Each worker learns by itself. */
export function createFileNames() {
  const tallies = new LRUCache<string, Tally>({ maxSize: 2 ** 20, sizeCalculation: (_, key) => key.length + 100 });

  function tallyOf(key: string, enough: number): Tally {
    const tally = tallies.get(key) ?? { enough, pages: 0, files: 0, inFlight: 0 };
    tallies.set(key, tally);
    return tally;
  }

  async function ask(visit: Visit, url: URL, seen: Seen, visitIt: () => Promise<VisitResult>): Promise<VisitResult> {
    const onSite = `${visit.job.id} ${extensionOf(url)} ${url.origin}`;
    const folder = tallyOf(onSite + url.pathname.replace(/[^/]*$/, ""), ENOUGH_FILES.inFolder);
    const both = [folder, tallyOf(onSite, ENOUGH_FILES.onSite)];
    const pageless = both.filter(({ pages }) => pages === 0);
    if (pageless.some(({ files, enough }) => files >= enough)) return withVerdict(visit, LIKE_OTHER_FILES);
    if (pageless.some(({ files, inFlight, enough }) => files + inFlight >= enough)) {
      return withVerdict(visit, { ...AGAIN, delayMs: WAIT_FOR_ANSWERS_MS });
    }

    for (const tally of both) tally.inFlight++;
    const result = await visitIt();
    for (const tally of both) tally.inFlight--;
    const { verdict } = result.record;
    if (verdict.kind === "again") return result;
    const wasFile = verdict === IS_A_FILE || hasNoText(seen);
    // A failure is reported only among names that are known to be pages.
    const hasFailed = (seen.error !== undefined && !wasFile) || (seen.response?.status ?? 200) >= 400;
    if (hasFailed) return folder.pages > 0 ? result : withVerdict(visit, IS_A_FILE);
    if (wasFile || verdict.kind !== "skipped") for (const tally of both) tally[wasFile ? "files" : "pages"]++;
    return wasFile ? withVerdict(visit, IS_A_FILE) : result;
  }

  /** `visitIt` never throws. */
  return async function unlessFile(visit: Visit, seen: Seen, visitIt: () => Promise<VisitResult>) {
    if (visit.page.role !== "page" || !visit.job.spec.crawl) return visitIt();
    const url = new URL(visit.page.url);
    return isAssetUrl(url) ? ask(visit, url, seen, visitIt) : visitIt();
  };
}

const hasNoText = ({ error }: Seen) => error instanceof LonglineError && error.code === "unsupported_content";

import { convertAsUsual, convertLeanly } from "./baseline.ts";
import type { Corpus, LabelledPage } from "./corpus.ts";
import { cpuMsOf, printRow, toMarkdown } from "./measure.ts";

const BATCH_PAGES = 25;
/** A worker converts pages by the million, and V8 goes on compiling for the first few thousand. */
const WARM_UP_MS = 20_000;

async function runOn({ pages, bytesOf }: Corpus, run: (bytes: Buffer, url: string) => string | Promise<string>) {
  const markdown = new Map<LabelledPage, string>();
  async function timeBatch(start: number): Promise<number> {
    const batch = pages.slice(start, start + BATCH_PAGES).map((page) => ({ page, bytes: bytesOf(page) }));
    return cpuMsOf(async () => {
      for (const { page, bytes } of batch) markdown.set(page, await run(bytes, page.url));
    });
  }

  for (let start = 0, spentMs = 0; spentMs < WARM_UP_MS; start += BATCH_PAGES) {
    spentMs += await timeBatch(start % pages.length);
  }
  let cpuMs = 0;
  for (let start = 0; start < pages.length; start += BATCH_PAGES) cpuMs += await timeBatch(start);
  return { markdown, cpuMs };
}

/** Prints the F1 and the CPU of Longline beside the baseline's. */
export async function compareOnCorpus(corpus: Corpus): Promise<void> {
  const { scorer, pages } = corpus;
  // Unpacked in advance, or collecting gunzip's garbage would be charged to the contenders.
  const bytes = new Map(pages.map((page) => [page, corpus.bytesOf(page)]));
  const loaded = { ...corpus, bytesOf: (page: LabelledPage) => bytes.get(page) as Buffer };
  const ours = await runOn(loaded, toMarkdown);
  const usual = await runOn(loaded, convertAsUsual);
  const lean = await runOn(loaded, convertLeanly);
  const all = [ours, usual, lean];

  const scores = all.map(({ markdown }) => scorer.scoreAll(pages, (page) => markdown.get(page)));
  const articles = pages.filter(({ type }) => type === "article");
  const shingles = all.map(({ markdown }) =>
    scorer.shingleF1(articles.map((it) => ({ text: scorer.stripMarkdown(markdown.get(it) ?? ""), truth: it.truth }))),
  );
  printRow("Word F1", "pages", "Longline", "baseline", "lean");
  for (const [type, { n }] of Object.entries(scores[0]?.byType ?? {})) {
    printRow(`  ${type}`, n, ...scores.map(({ byType }) => byType[type]?.f1.toFixed(3) ?? ""));
  }
  printRow("  weighted", pages.length, ...scores.map(({ weightedF1 }) => weightedF1.toFixed(3)));
  printRow("Shingle F1 on articles", articles.length, ...shingles.map(({ f1 }) => f1.toFixed(3)));
  printRow("CPU ms a page", pages.length, ...all.map(({ cpuMs }) => (cpuMs / pages.length).toFixed(2)));
  printRow("  times Longline's", "", ...all.map(({ cpuMs }) => (cpuMs / ours.cpuMs).toFixed(1)));
  console.log(`
The baseline is cheerio.load, a selector blocklist and Turndown with GFM tables. Lean is one selector search and no tables.
The shipped model was trained on WCXB's development pages, so its F1 on that corpus is optimistic.
\`npm run train:convert\` gives the figure cross-validated by site.
`);
}

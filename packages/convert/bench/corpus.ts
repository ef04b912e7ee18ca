import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";

export interface LabelledPage {
  id: string;
  url: string;
  type: string;
  truth: string;
}

interface Scores {
  weightedF1: number;
  byType: Record<string, { n: number; f1: number }>;
}

/** What a corpus's own `score.mjs` exports. */
interface Scorer {
  scoreAll(pages: LabelledPage[], markdownOf: (page: LabelledPage) => string | undefined): Scores;
  shingleF1(pairs: { text: string; truth: string }[]): { f1: number };
  stripMarkdown(markdown: string): string;
}

/** The corpus folder that a command line names. */
export function corpusFolder(given = process.env.LONGLINE_CORPUS): string {
  if (!given) throw new Error("No corpus was given.");
  // npm runs scripts in the project's root, wherever the command was typed.
  const folder = resolve(process.env.INIT_CWD ?? "", given);
  const missing = ["truth.json", "html", "score.mjs"].filter((name) => !existsSync(join(folder, name)));
  if (missing.length > 0) throw new Error(`${folder} has no ${missing.join(", ")}.`);
  return folder;
}

/** Opens a corpus folder. A sample is spread evenly over its pages. */
export async function openCorpus(folder: string, sampleSize = Number.POSITIVE_INFINITY) {
  const scorer: Scorer = await import(pathToFileURL(resolve(folder, "score.mjs")).href);
  const all: LabelledPage[] = JSON.parse(readFileSync(join(folder, "truth.json"), "utf8"));
  if (all.length === 0) throw new Error(`${folder} has no pages in its truth.json.`);
  const share = Math.min(1, sampleSize / all.length);
  const pages = all
    .filter((_, index) => Math.ceil((index + 1) * share) > Math.ceil(index * share))
    .slice(0, sampleSize);
  const bytesOf = ({ id }: LabelledPage): Buffer => gunzipSync(readFileSync(join(folder, "html", `${id}.html.gz`)));
  return { scorer, pages, bytesOf };
}

export type Corpus = Awaited<ReturnType<typeof openCorpus>>;

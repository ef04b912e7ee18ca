import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { messageOf } from "@longline/core";
import { type Corpus, corpusFolder, openCorpus } from "../bench/corpus.ts";
import { parseHtml } from "../src/html/parse.ts";
import { keepMainContent } from "../src/main/index.ts";
import { modelOf } from "../src/main/score.ts";
import { normalise } from "../src/normalise/index.ts";
import { writeMarkdown } from "../src/write/index.ts";
import { exampleOf, foldsOf } from "./examples.ts";
import { fit } from "./fit.ts";
import type { Example } from "./types.ts";

const MODEL_FILE = new URL("../src/main/model.json", import.meta.url);
const FOLDS = 5;
const USAGE = `Usage: npm run train:convert -- <corpus folder> [--skip-validation]

Trains the main-content model, writes it to packages/convert/src/main/model.json, and cross-validates it by site.
The folder holds truth.json, html/<id>.html.gz and score.mjs.`;

/** Scores each page's Markdown with a model that has seen nothing of its site. */
function crossValidate({ scorer, bytesOf }: Corpus, examples: Example[]): void {
  const markdown = new Map<string, string>();
  const folds = foldsOf(examples, FOLDS);
  for (const [index, fold] of folds.entries()) {
    console.log(`Fold ${index + 1} of ${FOLDS}`);
    const model = modelOf(fit(folds.filter((other) => other !== fold).flat()));
    for (const { source, page } of fold) {
      const root = parseHtml(bytesOf(source));
      keepMainContent(root, page, model);
      normalise(root, { baseUrl: page.url, removeBase64Images: true });
      markdown.set(source.id, writeMarkdown(root));
    }
  }

  const pages = examples.map((example) => example.source);
  const { byType, weightedF1 } = scorer.scoreAll(pages, (page) => markdown.get(page.id));
  const articles = pages
    .filter((page) => page.type === "article")
    .map(({ id, truth }) => ({ text: scorer.stripMarkdown(markdown.get(id) ?? ""), truth }));
  const print = (name: string, f1: number) => console.log(name.padEnd(24) + f1.toFixed(4));
  for (const [type, { n, f1 }] of Object.entries(byType)) print(`${type} (${n})`, f1);
  print("weighted word F1", weightedF1);
  print("shingle F1, articles", scorer.shingleF1(articles).f1);
}

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { "skip-validation": { type: "boolean" } },
});
let folder: string;
try {
  folder = corpusFolder(positionals[0]);
} catch (error) {
  console.error(`${messageOf(error)}\n${USAGE}`);
  process.exit(2);
}

const corpus = await openCorpus(folder);
const examples = corpus.pages.map((page) => exampleOf(page, corpus.bytesOf(page)));
writeFileSync(MODEL_FILE, `${JSON.stringify(fit(examples))}\n`);
console.log(`Trained on ${examples.length} pages.`);
if (!values["skip-validation"]) crossValidate(corpus, examples);

import { parseArgs } from "node:util";
import { messageOf } from "@longline/core";
import { compareOnCorpus } from "./compare.ts";
import { corpusFolder, openCorpus } from "./corpus.ts";
import { checkLinearity } from "./linearity.ts";

const USAGE = `Usage: npm run bench:convert -- <corpus folder> [--sample N]
The folder holds truth.json, html/<id>.html.gz and score.mjs. LONGLINE_CORPUS can name it instead.`;

function readArguments(): { folder: string; sampleSize: number | undefined } {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { sample: { type: "string" } } });
  const folder = corpusFolder(positionals[0]);
  if (values.sample && !/^[1-9]\d*$/.test(values.sample)) throw new Error("--sample must be a number of pages.");
  return { folder, sampleSize: values.sample ? Number(values.sample) : undefined };
}

let asked: ReturnType<typeof readArguments>;
try {
  asked = readArguments();
} catch (error) {
  console.error(`${messageOf(error)}\n${USAGE}`);
  process.exit(2);
}
await compareOnCorpus(await openCorpus(asked.folder, asked.sampleSize));
await checkLinearity();

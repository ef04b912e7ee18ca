import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { messageOf } from "@longline/core";
import { compareOnCorpus } from "./compare.ts";
import { openCorpus } from "./corpus.ts";
import { checkLinearity } from "./linearity.ts";

const USAGE = `Usage: npm run bench:extract -- <corpus folder> [--sample N]
The folder holds truth.json, html/<id>.html.gz and score.mjs. LONGLINE_CORPUS can name it instead.`;

function readArguments(): { folder: string; sampleSize: number | undefined } {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { sample: { type: "string" } } });
  const given = positionals[0] ?? process.env.LONGLINE_CORPUS;
  if (!given) throw new Error("No corpus was given.");
  // npm runs scripts in the project's root, wherever the command was typed.
  const folder = resolve(process.env.INIT_CWD ?? "", given);
  const missing = ["truth.json", "html", "score.mjs"].filter((name) => !existsSync(join(folder, name)));
  if (missing.length > 0) throw new Error(`${folder} has no ${missing.join(", ")}.`);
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

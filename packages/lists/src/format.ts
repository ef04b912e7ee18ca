import { findDelimiter } from "./delimiter.ts";
import { readJson } from "./json.ts";
import { isJsonLines, readJsonLines } from "./json-lines.ts";
import { byLines } from "./lines.ts";
import { ListError } from "./messages.ts";
import { readSitemap } from "./sitemap.ts";
import { readTable } from "./table.ts";
import { readText } from "./text.ts";
import { type Context, SAMPLE, type TextReader } from "./types.ts";

/** JSON Lines are known by their first three. */
const FEWEST_LINES = 3;
const PREAMBLE = /^(?:\s*(?:#|\/\/ |```).*\n|\s*\/\*[\s\S]*?\*\/)*\s*/;

/** Holds a list's start until it is enough to choose the format by. Where the sample ends depends on the text alone. */
export function createHead(maxChars: number) {
  const pieces: string[] = [];
  let chars = 0;
  let lineStart = 0;
  let lines = 0;
  let sampleChars = maxChars;
  return {
    pieces,
    /** Returns whether the sample is complete. */
    add(text: string): boolean {
      pieces.push(text);
      for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
        const end = chars + at;
        if (end > lineStart) lines++;
        lineStart = end + 1;
        if (lines < SAMPLE.rows && (lines < FEWEST_LINES || end < SAMPLE.chars)) continue;
        sampleChars = Math.min(end, maxChars);
        return true;
      }
      chars += text.length;
      return chars >= maxChars;
    },
    sample: () => pieces.join("").slice(0, sampleChars),
  };
}

export function chooseReader(sample: string, context: Context): TextReader {
  const { maxRowChars, spell } = context;
  const preamble = PREAMBLE.exec(sample.slice(0, SAMPLE.chars))?.[0] ?? "";
  const format = context.format ?? formatOf(sample.slice(preamble.length, preamble.length + SAMPLE.chars));
  if (format === "json") {
    if (isJsonLines(sample, maxRowChars)) return byLines(readJsonLines(context), maxRowChars);
    return skipping(preamble, readJson(context));
  }
  if (format === "sitemap") {
    const given = (["urlColumn", "idColumn", "metadataColumns"] as const).find(
      (name) => context[name] !== undefined && context[name] !== "none",
    );
    if (given) throw new ListError(`The list is a sitemap, which has no columns. Leave out ${spell(given)}.`);
    return readSitemap(context);
  }
  const delimiter = format === "text" ? undefined : findDelimiter(sample, context);
  return byLines(delimiter ? readTable(delimiter, context) : readText(context), maxRowChars);
}

/** By content, as a stream has no name. Text can begin with `<https://…>`, `[a link](…)` or `[::1]`. */
function formatOf(start: string): Context["format"] {
  if (/^<([?!]|[\w-]+(:[\w-]+)?[\s>])/.test(start)) return "sitemap";
  // Quoted URLs are text too, unless objects follow them.
  if (/^"[^"\n]*"\n/.test(start) && /^\{ *"/m.test(start)) return "json";
  return /^(\{|\[\s*(["'{[\]]|\/[/*]|null\b|\d+\s*,|$))/.test(start) ? "json" : undefined;
}

/** Of the `preamble` with which the text begins, `reader` gets only the line breaks. */
function skipping(preamble: string, reader: TextReader): TextReader {
  let left = preamble.length;
  reader.write(preamble.replace(/[^\n]/g, ""));
  return {
    write(text) {
      reader.write(text.slice(left));
      left = Math.max(left - text.length, 0);
    },
    end: reader.end,
  };
}

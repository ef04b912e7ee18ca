import { usageError } from "../errors.ts";
import { problemWith } from "./cell.ts";
import { decode } from "./decode.ts";
import { readDelimited } from "./delimited.ts";
import { findDelimiter } from "./delimiter.ts";
import { readJson } from "./json.ts";
import { errorAt, quoted, type Reading } from "./list.ts";
import { readSitemap } from "./sitemap.ts";

export const FORMATS = ["text", "csv", "json", "sitemap"] as const;

export interface ListOptions {
  column?: string | undefined;
  encoding?: string | undefined;
  format?: (typeof FORMATS)[number] | undefined;
}

interface UrlList {
  /** In the file's order, each once. */
  urls: string[];
  repeats: number;
  /** One message for each row that gave no URL. */
  rejected: string[];
  notes: string[];
}

/** Reads a list in whatever form it was saved. Throws, with the reason, if it could be read in more than one way. */
export function readUrlList(bytes: Buffer, options: ListOptions = {}): UrlList {
  // A list copied from a chat or a README brings its code fence along.
  const unfenced = decode(bytes, options.encoding).replace(/^```\w* *$/gm, "");
  const { entries, notes } = read(unfenced, options);
  const urls = new Set<string>();
  const rejected: string[] = [];
  for (const { line, text, problem = problemWith(text) } of entries) {
    if (problem) rejected.push(`Line ${line}: ${text && `${quoted(text)}: `}${problem}`);
    else if (!text.includes("\uFFFD")) urls.add(text);
    else {
      const advice = "Name the file's encoding, as in --encoding windows-1252, or save it as UTF-8.";
      throw errorAt(line, `${quoted(text)} has a character that cannot be decoded. ${advice}`);
    }
  }
  return { urls: [...urls], repeats: entries.length - rejected.length - urls.size, rejected, notes };
}

function read(text: string, { column, format = formatOf(text) }: ListOptions): Reading {
  if (format === "json") return readJson(text, column);
  if (format === "sitemap") {
    if (column !== undefined) throw usageError("The list is a sitemap, which has no columns. Leave out --column.");
    return readSitemap(text);
  }
  const isTable = format === "csv" || column !== undefined;
  return readDelimited(text, format === "text" ? undefined : findDelimiter(text, { isTable }), column);
}

/** By content, as standard input has no name. Text can begin with `<https://…>`, `[a link](…)` or `[::1]`. */
function formatOf(text: string): ListOptions["format"] {
  const start = text.slice(0, 4_096).replace(/^(\s*(#|\/\/ ).*\n|\s*\/\*[\s\S]*?\*\/)*\s*/, "");
  if (/^<([?!]|[\w-]+(:[\w-]+)?[\s>])/.test(start)) return "sitemap";
  return /^(\{|\[\s*(["'{[\]]|\/[/*]|null\b|\d+\s*,|$))/.test(start) ? "json" : undefined;
}

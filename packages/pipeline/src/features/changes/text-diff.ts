import type { ChangeTracking, DiffFile } from "@longline/core";
import type { StructuredPatchHunk } from "diff";

type Hunk = StructuredPatchHunk;

const CONTEXT_LINES = 3;
// The shortest diff of two unlike texts takes quadratic time, on the event loop.
const SEARCH_MS = 200;
const MOST_CHARS = 500_000;

/** A unified diff, as text and as a tree. `isCut` when it was too long to give whole. */
export async function diffTexts(previous: string, current: string) {
  const { structuredPatch } = await import("diff");
  const options = { context: CONTEXT_LINES, timeout: SEARCH_MS };
  const patch = structuredPatch("", "", ended(previous), ended(current), "", "", options);
  const whole = patch?.hunks ?? [oneHunk(linesOf(previous), linesOf(current))];
  const { hunks, isCut } = within(MOST_CHARS, whole);

  const chunks = hunks.map(chunkOf);
  const body = hunks.flatMap((hunk) => [headerOf(hunk), ...hunk.lines]);
  const text = ["diff --git a/previous b/current", "--- a/previous", "+++ b/current", ...body, ""].join("\n");
  const diff: ChangeTracking["diff"] = { text, json: { files: [{ from: "previous", to: "current", chunks }] } };
  return { diff, isCut };
}

const ended = (text: string) => (text === "" ? text : `${text}\n`);
const linesOf = (text: string) => (text === "" ? [] : text.split("\n"));

/** A valid diff in linear time: all between the common start and the common end is replaced. */
function oneHunk(old: string[], now: string[]): Hunk {
  const shorter = Math.min(old.length, now.length);
  let [start, end] = [0, 0];
  while (start < shorter && old[start] === now[start]) start++;
  while (end < shorter - start && old.at(-1 - end) === now.at(-1 - end)) end++;
  const from = Math.max(0, start - CONTEXT_LINES);
  const marked = (mark: string, lines: string[]) => lines.map((line) => mark + line);
  return hunkOf({ oldStart: from + 1, newStart: from + 1 }, [
    ...marked(" ", old.slice(from, start)),
    ...marked("-", old.slice(start, old.length - end)),
    ...marked("+", now.slice(start, now.length - end)),
    ...marked(" ", old.slice(old.length - end).slice(0, CONTEXT_LINES)),
  ]);
}

function hunkOf({ oldStart, newStart }: Pick<Hunk, "oldStart" | "newStart">, lines: string[]): Hunk {
  const without = (mark: string) => lines.filter((line) => !line.startsWith(mark)).length;
  return { oldStart, oldLines: without("+"), newStart, newLines: without("-"), lines };
}

function within(chars: number, all: Hunk[]): { hunks: Hunk[]; isCut: boolean } {
  const hunks: Hunk[] = [];
  let left = chars;
  for (const hunk of all) {
    const fitting = hunk.lines.findIndex((line) => {
      left -= line.length + 1;
      return left < 0;
    });
    if (fitting === -1) hunks.push(hunk);
    else return { hunks: fitting > 0 ? [...hunks, hunkOf(hunk, hunk.lines.slice(0, fitting))] : hunks, isCut: true };
  }
  return { hunks, isCut: false };
}

// An empty range names the line before it.
const range = (start: number, lines: number) => `${lines === 0 ? start - 1 : start},${lines}`;
const headerOf = (hunk: Hunk) =>
  `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`;

/** In the shape that Firecrawl gives. */
function chunkOf(hunk: Hunk): DiffFile["chunks"][number] {
  let [old, now] = [hunk.oldStart, hunk.newStart];
  const changes = hunk.lines.map((content) => {
    if (content.startsWith("+")) return { type: "add" as const, add: true, ln: now++, content };
    if (content.startsWith("-")) return { type: "del" as const, del: true, ln: old++, content };
    return { type: "normal" as const, normal: true, ln1: old++, ln2: now++, content };
  });
  return { content: headerOf(hunk), changes };
}

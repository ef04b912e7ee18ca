import { OPENED_PANELS, openTabScript } from "../in-page/open-tab.ts";
import type { TabSlot } from "../in-page/snapshot.ts";
import { expectReaction } from "./reaction.ts";
import { takePart } from "./take-part.ts";
import type { Insertion, Part, Reading, Source } from "./types.ts";

const MOST_DEPTH = 5;
const MOST_NAMED = 10;
// With less time than this, a click's content could not be waited for.
const LEAST_MS = 300;

/** Opens the tabs and sections that fill on a click, and gives their content. The part itself is left as it was. */
export async function readTabs(reading: Reading, source: Source, part: Part): Promise<Insertion[]> {
  const insertions: Insertion[] = [];
  for (const group of part.tabs) {
    const { kind, labels, open, start, end } = group;
    const headingFor = (place: number) => (kind === "tabs" ? headingAt(part.html, start, labels[place] ?? "") : "");
    const clicksBefore = reading.left.clicks;
    let html = "";
    for (const place of group.closed) {
      const panel = await readPanel(reading, source, group, place);
      if (typeof panel === "object") html += headingFor(place) + panel.html;
      else if (!group.isGuess || (panel === "skipped" && !group.unsafe.includes(place))) {
        reading.unreadTabs.push(labels[place] ?? "");
      }
    }
    if (html && open >= 0) insertions.push({ start, end: start, html: headingFor(open) });
    if (html) insertions.push({ start: end, end, html });
    // The first tab may hold tabs of its own, and a site may remember the choice for its next page.
    if (open >= 0 && reading.left.clicks < clicksBefore) await click(reading, source, group, open);
  }
  return insertions;
}

async function click(reading: Reading, source: Source, { number }: TabSlot, place: number): Promise<boolean> {
  const reaction = expectReaction(source);
  return (await source.evaluate<boolean>(openTabScript(number, place))) === true && reaction(reading.leftMs);
}

async function readPanel(reading: Reading, source: Source, group: TabSlot, place: number) {
  const { left } = reading;
  const hasRoom = left.clicks > 0 && reading.leftMs() > LEAST_MS && source.depth < MOST_DEPTH;
  if (!reading.mayClick) return "empty";
  if (!hasRoom || group.unsafe.includes(place)) return "skipped";
  left.clicks--;
  if (!(await click(reading, source, group, place))) return "empty";
  const panel = await takePart(source, left.bytes, OPENED_PANELS);
  if (panel === "tooLarge") return "skipped";
  if (!panel?.html) return "empty";
  left.bytes -= Buffer.byteLength(panel.html);
  return { html: await reading.complete({ ...source, depth: source.depth + 1 }, panel) };
}

/** A heading one level below the last before this place. */
function headingAt(html: string, at: number, label: string): string {
  const above = [...html.slice(0, at).matchAll(/<h([1-6])[ >]/g)].at(-1)?.[1] ?? 1;
  const tag = `h${Math.min(6, Number(above) + 1)}`;
  return label && `<${tag}>${label.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</${tag}>`;
}

export function unreadTabsWarning(labels: string[]): string {
  const distinct = [...new Set(labels)];
  const named = distinct.slice(0, MOST_NAMED).map((label) => JSON.stringify(label.slice(0, 60)));
  const more = distinct.length > MOST_NAMED ? ` and ${distinct.length - MOST_NAMED} more` : "";
  return `These tabs or sections fill on a click, and were not read: ${named.join(", ")}${more}. A click action can open one.`;
}

import { type Label, problemWithCustomId, problemWithMetadata } from "@longline/core";
import { quoted } from "./messages.ts";
import type { Context, Entry } from "./types.ts";

/** How a spreadsheet writes a long number, of which it has dropped the last digits. */
const ROUNDED = /^\d([.,]\d+)?E\+\d\d$/;

const isGiven = (value: unknown) => value !== undefined && value !== null && value !== "";

/** Gives an entry its id and metadata, under the rules of the API's `urls`. */
export function createLabeller(expectsIds: boolean, { onNote, spell }: Context) {
  const noted = new Set<string>();
  function noteOnce(line: number, kind: string, note: string): void {
    if (!noted.has(kind)) onNote(`Line ${line}: ${note}`);
    noted.add(kind);
  }

  return (entry: Entry, customId: unknown, custom: unknown): Entry => {
    const [hasId, hasMetadata] = [isGiven(customId), isGiven(custom)];
    const idProblem = hasId && problemWithCustomId(customId);
    if (idProblem) return { ...entry, problem: `Its id ${idProblem}. ${spell("idColumn", "none")} leaves ids out.` };
    const problem = hasMetadata && problemWithMetadata(custom);
    if (problem) {
      return { ...entry, problem: `Its metadata ${problem}. ${spell("metadataColumns", "none")} leaves it out.` };
    }

    if (!hasId && expectsIds && entry.text !== "") {
      noteOnce(entry.line, "missing", "This is the first row with no id. Such rows are kept, without one.");
    }
    if (typeof customId === "string" && ROUNDED.test(customId)) {
      const advice = "Format the column as text in the original, and save it again.";
      const note = `The id ${quoted(customId)} looks like a long number that a spreadsheet has rounded, and later ones may be too.`;
      noteOnce(entry.line, "rounded", `${note} ${advice}`);
    }
    if (!hasId && !hasMetadata) return entry;
    const label = { ...(hasId && { customId }), ...(hasMetadata && { custom }) };
    return { line: entry.line, text: entry.text, label: label as Label };
  };
}

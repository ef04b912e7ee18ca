import { urlOf } from "./api.ts";
import { shellWord } from "./format.ts";
import type { Session } from "./types.ts";

/** The command that posts `body`. It names the key's variable, never the key. */
export function curlOf({ keyless }: Session, path: string, body: object): string {
  const lines = [
    `curl ${shellWord(urlOf(path))}`,
    !keyless && '-H "Authorization: Bearer $LONGLINE_API_KEY"',
    "-H 'Content-Type: application/json'",
    `-d ${shellWord(JSON.stringify(body))}`,
  ];
  return lines.filter(Boolean).join(" \\\n  ");
}

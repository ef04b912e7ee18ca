// How the cluster treats one job while others crowd it, with separate roles and default settings.
import { BROWSER_ROWS } from "./crowded/browser-rows.ts";
import { FAULT_ROWS } from "./crowded/fault-rows.ts";
import { LOAD_ROWS } from "./crowded/load-rows.ts";
import type { Row } from "./crowded/row.ts";
import { WAITING_ROWS } from "./crowded/waiting-rows.ts";

const ROWS: Row[] = [...WAITING_ROWS, ...BROWSER_ROWS, ...FAULT_ROWS, ...LOAD_ROWS];

/** Measures the named rows, or all, each on a cluster of its own. Prints a Markdown table as it goes. */
export async function printCrowdedTable(only: string[] = []): Promise<void> {
  const names = ROWS.map(({ name }) => name);
  const unknown = only.filter((name) => !names.includes(name));
  if (unknown.length > 0) throw new Error(`No row is called ${unknown.join(" or ")}. There are: ${names.join(", ")}.`);

  console.log("| Row | Situation | Measured | Target | Met |\n| --- | --- | --- | --- | --- |");
  for (const { name, situation, target, measure } of ROWS) {
    if (only.length > 0 && !only.includes(name)) continue;
    const { figure, isMet } = await measure().catch((error: unknown) => ({
      figure: `failed: ${String(error).split("\n")[0]}`,
      isMet: false,
    }));
    console.log(`| ${[name, situation, figure, target, isMet ? "yes" : "NO"].join(" | ")} |`);
  }
}

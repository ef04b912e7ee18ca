import { LARGE_PAGES } from "./large-pages.ts";
import { cpuMsOf, printRow, toMarkdown } from "./measure.ts";

const GROWTH = 10;
const RUNS = 3;

async function leastCpuMs(html: string): Promise<number> {
  const bytes = Buffer.from(html);
  const runs: number[] = [];
  while (runs.length < RUNS)
    runs.push(await cpuMsOf(async () => void (await toMarkdown(bytes, "https://bench.test/"))));
  return Math.min(...runs);
}

/** Prints how the CPU grows with a page. */
export async function checkLinearity(): Promise<void> {
  printRow("Linearity", "count", "ms, a tenth", "ms, whole", "ratio");
  for (const { name, size, htmlOf } of LARGE_PAGES) {
    const wholeMs = await leastCpuMs(htmlOf(size));
    const partMs = await leastCpuMs(htmlOf(size / GROWTH));
    printRow(`  ${name}`, size, partMs.toFixed(1), wholeMs.toFixed(1), (wholeMs / partMs).toFixed(1));
  }
  console.log(`\nLinear growth gives a ratio near ${GROWTH}, and quadratic growth near ${GROWTH ** 2}.`);
}

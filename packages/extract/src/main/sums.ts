import type { Block } from "./block.ts";

export interface Span {
  start: number;
  end: number;
}

/** Running totals over a page's blocks, so that the sum over any element or neighbourhood is one subtraction. */
export class Sums {
  readonly #before: Float64Array;
  readonly total: number;

  constructor(blocks: Block[], amountOf: (block: Block) => number) {
    this.#before = new Float64Array(blocks.length + 1);
    let total = 0;
    for (const block of blocks) {
      total += amountOf(block);
      this.#before[block.index + 1] = total;
    }
    this.total = total;
  }

  /** Indexes past either end are cut to the page. */
  between(start: number, end: number): number {
    const last = this.#before.length - 1;
    return (this.#before[Math.min(end, last)] as number) - (this.#before[Math.max(start, 0)] as number);
  }

  of({ start, end }: Span): number {
    return (this.#before[end] as number) - (this.#before[start] as number);
  }

  share(span: Span): number {
    return this.total > 0 ? this.of(span) / this.total : 0;
  }
}

export const ratio = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);

import type { Block } from "./block.ts";

interface Span {
  start: number;
  end: number;
}

const SLAB_LENGTH = 8_192;
let slab = new Float64Array(SLAB_LENGTH);
let used = 0;

/** A typed array with memory of its own costs more to make than to fill, so small ones are cut from a larger one. */
function allocate(length: number): Float64Array {
  if (length > SLAB_LENGTH / 2) return new Float64Array(length);
  if (used + length > SLAB_LENGTH) {
    slab = new Float64Array(SLAB_LENGTH);
    used = 0;
  }
  used += length;
  return slab.subarray(used - length, used);
}

/** Running totals over a page's blocks, so that the sum over any element or neighbourhood is one subtraction. */
export class Sums {
  readonly #before: Float64Array;
  readonly total: number;

  constructor(blocks: Block[], amountOf: (block: Block) => number) {
    const before = allocate(blocks.length + 1);
    let total = 0;
    for (let index = 0; index < blocks.length; index++) {
      before[index] = total;
      total += amountOf(blocks[index] as Block);
    }
    before[blocks.length] = total;
    this.#before = before;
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

export function sumOf(blocks: Block[], amountOf: (block: Block) => number): number {
  let total = 0;
  for (let index = 0; index < blocks.length; index++) total += amountOf(blocks[index] as Block);
  return total;
}

export const ratio = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);

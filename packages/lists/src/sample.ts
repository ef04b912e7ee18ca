import { SAMPLE } from "./types.ts";

/** Holds back a list's first items until `begin` has seen them, and then gives every item to the function that it returns. */
export function afterSample<Item>(begin: (sample: Item[]) => (item: Item) => void) {
  const sample: Item[] = [];
  let sampleChars = 0;
  let take: ((item: Item) => void) | undefined;
  function flush(): void {
    if (take) return;
    take = begin(sample);
    for (const item of sample.splice(0)) take(item);
  }
  return {
    add(item: Item, chars: number): void {
      sampleChars += chars;
      if (take) take(item);
      else if (sample.push(item) >= SAMPLE.rows || sampleChars >= SAMPLE.heldChars) flush();
    },
    flush,
  };
}

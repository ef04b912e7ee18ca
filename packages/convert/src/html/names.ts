import { LOADING_ATTRIBUTES, MARKING_ATTRIBUTES } from "./nodes.ts";
import { READ_ATTRIBUTES, SKIMMED_TAGS } from "./skim.ts";

/** A tag's or attribute's name, with the answers that the tokenizer would otherwise look up each time. */
export interface Name {
  /** In lower case. */
  readonly text: string;
  readonly isSkimmedTag: boolean;
  readonly isReadAttribute: boolean;
  readonly isMarkingAttribute: boolean;
  readonly isLoadingAttribute: boolean;
}

/** A name that has been a property key compares and stores much faster than a fresh string. */
function asPropertyKey(text: string): string {
  // An object with no prototype is a hash table, so the engine makes no new shape for the name.
  const holder: Record<string, true> = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0] ?? text;
}

export function nameOf(written: string): Name {
  const text = asPropertyKey(written.toLowerCase());
  return {
    text,
    isSkimmedTag: SKIMMED_TAGS.has(text),
    isReadAttribute: READ_ATTRIBUTES.has(text),
    isMarkingAttribute: MARKING_ATTRIBUTES.has(text),
    isLoadingAttribute: LOADING_ATTRIBUTES.includes(text),
  };
}

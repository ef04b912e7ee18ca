import type { Document } from "domhandler";
import { blocksOf } from "./blocks.ts";
import { htmlOf } from "./html.ts";
import { writeBlocks } from "./markdown.ts";
import { plainTextOf } from "./plain-text.ts";

// Each takes a normalised tree and leaves it unchanged.

/** GitHub Flavored Markdown. */
export const writeMarkdown = (root: Document): string => writeBlocks(blocksOf(root));

/** Text with no markup: a blank line between blocks, a line for each item or row, and tabs between cells. */
export const writePlainText = (root: Document): string => plainTextOf(blocksOf(root));

/** HTML with no scripts, event handlers or script URLs. */
export const writeHtml = (root: Document): string => htmlOf(root).trim();

import { hash } from "node:crypto";
import { cleanText } from "@longline/core/light";

/** Of the Markdown as it is stored, so that a caller can work out the same value. */
export const contentHashOf = (markdown: string): string => hash("sha256", cleanText(markdown));

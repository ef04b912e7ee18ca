import type { RenderRequest } from "@longline/pipeline";
import type { Frame } from "playwright-core";
import type { Snapshot } from "../in-page/snapshot.ts";
import type { Tab } from "../tab/tab.ts";

/** The page's own document, or a frame's. */
export interface Source extends Pick<Tab, "evaluate" | "traffic"> {
  frame: Frame;
  /** How many frames and tabs lie around what is being read. */
  depth: number;
}

/** A snapshot that was not too long. */
export type Part = Snapshot & { html: string };

/** Markup that takes the place of a range of a part's. */
export interface Insertion {
  start: number;
  end: number;
  html: string;
}

/** What the reading of one page shares. */
export interface Reading {
  request: RenderRequest;
  leftMs(): number;
  warn(warning: string): void;
  mayScroll: boolean;
  mayClick: boolean;
  /** What the page may still use up. */
  left: { bytes: number; clicks: number; frames: number };
  unreadTabs: string[];
  /** Reads the frames and tabs of a part, and gives its whole markup. */
  complete(source: Source, part: Part): Promise<string>;
}

import { MAX_CUSTOM_ID_CHARS, MAX_METADATA_BYTES } from "@longline/core";

const MIB = 2 ** 20;

/** What one request may hold. docs/api.md lists these, and a test keeps the two in step. */
export const LIMITS = {
  bodyBytes: 2 * MIB,
  batchBodyBytes: 64 * MIB,
  /** The total of the bodies over `bodyBytes` that one gateway holds at once. */
  heldBodyBytes: 64 * MIB,
  uploadBytes: 50 * MIB,
  /** The total of the uploads that one gateway holds at once. */
  heldUploadBytes: 256 * MIB,
  /** How long an upload or a large body waits for memory. */
  uploadWaitMs: 30_000,
  chunkChars: 10_000_000,
  topK: 100_000,
  jsonDepth: 64,
  jsonValues: 300_000,
  /** The keys of all objects together. A key takes many times the memory of a list's item. */
  jsonKeys: 20_000,
  batchUrls: 250_000,
  /** For one row or item of an uploaded list. */
  listRowChars: MIB,
  customIdChars: MAX_CUSTOM_ID_CHARS,
  crawlPages: 1_000_000_000,
  mapLinks: 100_000,
  depth: 10_000,
  timeoutMs: 300_000,
  delaySeconds: 3_600,
  concurrency: 10_000,
  /** For selectors, patterns and every other list of options. */
  listItems: 1_000,
  listChars: 50_000,
  textChars: 2_000,
  actions: 50,
  /** For `waitFor`, and for all a page's wait actions together. */
  waitMs: 60_000,
  /** For an action's script or text. */
  scriptChars: 100_000,
  viewportWidth: 7_680,
  viewportHeight: 4_320,
  webhookBatchSize: 1_000,
  jobNameChars: 200,
  /** For the metadata of a job, or of one of its URLs, as JSON. */
  metadataBytes: MAX_METADATA_BYTES,
  headers: 100,
  headerChars: 32_768,
  promptChars: 10_000,
  /** For a prompt that sets only the tone or the language. */
  styleChars: 500,
  contentChars: 200_000,
  searchHits: 100,
  extractUrls: 1_000,
  /** How many of an extract job's URLs may end in `/*`, and how many pages each may give. */
  extractSites: 20,
  extractSitePages: 10_000,
  monitorTargets: 50,
  monitorQueries: 20,
} as const;

const MIB = 2 ** 20;

/** What one request may hold. docs/api.md lists these, and a test keeps the two in step. */
export const LIMITS = {
  bodyBytes: 2 * MIB,
  batchBodyBytes: 64 * MIB,
  /** Of all the bodies over `bodyBytes` that one gateway holds at once. */
  heldBodyBytes: 64 * MIB,
  uploadBytes: 50 * MIB,
  /** Of all the uploads that one gateway holds at once. */
  heldUploadBytes: 256 * MIB,
  /** For room, when an upload or a large body does not fit. */
  uploadWaitMs: 30_000,
  chunkChars: 10_000_000,
  topK: 100_000,
  jsonDepth: 64,
  jsonValues: 300_000,
  /** Of all objects together. A key costs many times what an item of a list does. */
  jsonKeys: 20_000,
  batchUrls: 250_000,
  crawlPages: 1_000_000_000,
  mapLinks: 100_000,
  depth: 10_000,
  timeoutMs: 300_000,
  delaySeconds: 3_600,
  concurrency: 10_000,
  /** Of selectors, patterns and every other list of options. */
  listItems: 1_000,
  listChars: 50_000,
  textChars: 2_000,
  actions: 50,
  /** Of `waitFor`, and of all a page's wait actions together. */
  waitMs: 60_000,
  /** Of an action's script or text. */
  scriptChars: 100_000,
  viewportWidth: 7_680,
  viewportHeight: 4_320,
  headers: 100,
  headerChars: 32_768,
  promptChars: 10_000,
  /** Of a prompt that sets only the tone or the language. */
  styleChars: 500,
  contentChars: 200_000,
  searchHits: 100,
  extractUrls: 1_000,
  /** Of an extract job's URLs that end in `/*`, and of the pages of each. */
  extractSites: 20,
  extractSitePages: 10_000,
  monitorTargets: 50,
  monitorQueries: 20,
} as const;

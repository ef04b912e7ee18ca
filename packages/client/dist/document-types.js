// The routes under /v2 speak Firecrawl's dialect, whose names differ from those of `read()`.
export {};

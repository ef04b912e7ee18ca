/** How far a crawl with `onlyChanged` has come in finding the pages of its series that are gone. */
export interface SeriesRun {
  /** The job's `nextSequence` when its series last moved. */
  sequence: number;
  sitemapsRead: number;
  /** Why the crawl cannot end whole, if no retry can mend that. */
  flaw?: string;
  /** The rest is about the crawl's present end. A retry drops it. */
  end?: {
    /** The pages that are listed so far. */
    gone: number;
    /** While the list is being made: the keys of the last page of the series that was looked at. */
    after?: [urlKey: string, key: string];
    /** Why no list is made. */
    notWhole?: string;
  };
}

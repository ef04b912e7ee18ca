import type { Operations, Store } from "@longline/store";

/** A scrape has connections of its own, so that it never queues for one behind a large job. */
export const storeFor = (store: Store, isScrape: boolean): Operations => (isScrape ? store.forScrapes : store);

import type { Document, ScrapeOptions } from "@longline/core";
import type { Runtime } from "../runtime/runtime.ts";
import { stopJob } from "../runtime/wake.ts";
import type { Caller } from "./types.ts";

const ASSET_ID = /\/assets\/([\da-f-]{36})\.\w+\?signature=[\w-]+$/;

/** Runs a job that its caller waits for. With `zeroDataRetention` the job is erased before this returns or throws. */
export async function withZeroRetention<Result>(
  runtime: Runtime<"jobs">,
  { zeroDataRetention }: ScrapeOptions,
  caller: Caller,
  work: (caller: Caller) => Promise<Result>,
): Promise<Result> {
  if (!zeroDataRetention) return work(caller);

  let jobId: string | undefined;
  const onWait = (id: string) => {
    jobId = id;
  };
  try {
    // There will be no stored answer to repeat, so the idempotency key is dropped.
    return await work({ ...caller, idempotency: undefined, onWait });
  } finally {
    if (jobId) await erase(runtime, jobId);
  }
}

/** It never throws, as upkeep removes what cannot be erased now. */
export async function erase(runtime: Runtime<"jobs">, jobId: string): Promise<void> {
  try {
    await stopJob(runtime, jobId);
    await runtime.store.jobs.eraseJob(jobId);
  } catch (error) {
    runtime.logFailure("erasing a job", error);
  }
}

/** Puts screenshots and PDFs into the document as `data:` URLs, as their own URLs go with the job. */
export async function withFilesInside({ store }: Runtime<"results">, document: Document): Promise<Document> {
  async function dataUrlOf(url: string): Promise<string> {
    const id = ASSET_ID.exec(url)?.[1];
    const asset = id && (await store.results.readAsset(id));
    return asset ? `data:${asset.contentType};base64,${asset.data.toString("base64")}` : url;
  }

  const { screenshot, actions } = document;
  return {
    ...document,
    ...(screenshot && { screenshot: await dataUrlOf(screenshot) }),
    ...(actions && {
      actions: {
        ...actions,
        screenshots: await Promise.all(actions.screenshots.map(dataUrlOf)),
        pdfs: await Promise.all(actions.pdfs.map(dataUrlOf)),
      },
    }),
  };
}

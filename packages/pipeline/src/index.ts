export { checkSelector, checkXpath } from "@longline/extract";
export { migrateDatabase } from "@longline/store";
export { createJobs } from "./jobs/jobs.ts";
export type * from "./jobs/types.ts";
export { createUploads, UPLOAD_FORMATS, type Upload, type Uploads } from "./jobs/uploads.ts";
export type { Logger } from "./runtime/log.ts";
export { type ConnectedSettings, openRuntime, type Runtime } from "./runtime/runtime.ts";
export { stopJob, wakeLanes } from "./wake.ts";
export { startWorker, type Worker } from "./worker/worker.ts";

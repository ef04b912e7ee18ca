export type { Admission, AdmitOptions, Bucket, BucketLimits, BucketState } from "./buckets.ts";
export type { HealthReport, OpenCircuit } from "./circuits.ts";
export { openQueue, pingRedis, type Queue } from "./queue.ts";
export type { Tier, WakeUp } from "./wake-ups.ts";
export type { WorkerReport } from "./worker-reports.ts";

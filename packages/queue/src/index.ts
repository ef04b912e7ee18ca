export type { Admission, AdmitOptions, Bucket, BucketLimits, BucketState } from "./buckets.ts";
export type { HealthReport, OpenCircuit } from "./circuits.ts";
export { examineRedis, type RedisFacts } from "./examine.ts";
export { SHARED_PREFIX } from "./keys.ts";
export { openQueue, type Queue } from "./queue.ts";
export type { Mark, Sheet } from "./tallies.ts";
export type { Tier, WakeUp } from "./wake-ups.ts";
export type { WorkerReport } from "./worker-reports.ts";

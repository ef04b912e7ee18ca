export type { Admission, AdmitOptions, Bucket, BucketLimits } from "./buckets.ts";
export type { HealthReport, OpenCircuit } from "./circuits.ts";
export type { Consumer, TakeTurn } from "./consumer.ts";
export { openQueue, pingRedis, type Queue } from "./queue.ts";
export type { TroubledDomain } from "./troubles.ts";
export type { Turn } from "./turns.ts";

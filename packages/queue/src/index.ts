export type { Admission, Bucket, BucketLimits } from "./buckets.ts";
export type { Consumer, TakeTurn } from "./consumer.ts";
export { openQueue, type Queue } from "./queue.ts";
export type { Turn } from "./turns.ts";

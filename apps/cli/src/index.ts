export { startPostgres } from "./embedded/postgres.ts";
export { identify, isRunning, type ProcessIdentity } from "./embedded/processes.ts";
export { startRedis } from "./embedded/redis.ts";
export { findRedis, type RedisBinary } from "./embedded/redis-binary.ts";

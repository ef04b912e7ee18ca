export { type PostgresOptions, startPostgres } from "./embedded/postgres.ts";
export { identify, isRunning, type ProcessIdentity } from "./embedded/processes.ts";
export { type RedisOptions, startRedis } from "./embedded/redis.ts";
export { findRedis, type RedisBinary } from "./embedded/redis-binary.ts";
export type { EmbeddedServer } from "./embedded/server.ts";

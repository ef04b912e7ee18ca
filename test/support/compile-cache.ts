import { enableCompileCache } from "node:module";

// As the `longline` command does. Without the cache, every worker and conversion thread strips the sources' types anew.
enableCompileCache();

import { enableCompileCache } from "node:module";

// As the `longline` command does. Without it, each cluster's converter threads strip the extractor's types anew.
enableCompileCache();

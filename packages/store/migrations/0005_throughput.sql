-- Most bodies fit in their row, which spares the TOAST table's rows and index.
ALTER TABLE "bodies" SET (toast_tuple_target = 8160);--> statement-breakpoint
ALTER TABLE "results" SET (toast_tuple_target = 8160);--> statement-breakpoint
-- A lease rewrites its row in place only if the row's page has room. Vacuum goes by a fixed number of dead rows, or a
-- large frontier would have to step over more and more of them at the front of each lane.
ALTER TABLE "pages" SET (fillfactor = 80, autovacuum_vacuum_scale_factor = 0.02, autovacuum_vacuum_threshold = 20000, autovacuum_analyze_scale_factor = 0.05, autovacuum_vacuum_cost_delay = 1);--> statement-breakpoint
ALTER TABLE "lanes" SET (fillfactor = 70, autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 2000);--> statement-breakpoint
ALTER TABLE "jobs" SET (fillfactor = 70, autovacuum_vacuum_scale_factor = 0.02, autovacuum_vacuum_threshold = 1000);--> statement-breakpoint
ALTER TABLE "credit_usage" SET (fillfactor = 50);

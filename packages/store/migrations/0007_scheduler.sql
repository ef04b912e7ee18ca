ALTER TABLE "pages" ADD COLUMN "stuck" boolean DEFAULT false NOT NULL;--> statement-breakpoint
-- With the engine first, a worker steps from one of its domains to the next without reading the other engine's pages.
CREATE INDEX "pages_open_by_engine" ON "pages" USING btree ("job_id","engine","domain","depth","ordinal") WHERE state = 'open';--> statement-breakpoint
DROP INDEX "pages_open";

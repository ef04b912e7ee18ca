CREATE TABLE "entries" (
	"job_id" uuid NOT NULL,
	"page_key" uuid NOT NULL,
	"key" uuid NOT NULL,
	"label" json,
	CONSTRAINT "entries_job_id_page_key_key_pk" PRIMARY KEY("job_id","page_key","key")
);
--> statement-breakpoint
CREATE TABLE "destination_parts" (
	"job_id" uuid NOT NULL,
	"number" integer NOT NULL,
	"kind" text NOT NULL,
	"start" integer NOT NULL,
	"stop" integer NOT NULL,
	"after" json,
	"sequence" integer NOT NULL,
	"state" text DEFAULT 'toWrite' NOT NULL,
	"rows" integer DEFAULT 0 NOT NULL,
	"bytes" integer DEFAULT 0 NOT NULL,
	CONSTRAINT "destination_parts_job_id_number_pk" PRIMARY KEY("job_id","number")
);
--> statement-breakpoint
CREATE TABLE "destinations" (
	"job_id" uuid PRIMARY KEY NOT NULL,
	"prefix_key" uuid NOT NULL,
	"bucket_key" uuid NOT NULL,
	"name" text,
	"url" text NOT NULL,
	"format" text NOT NULL,
	"endpoint" text,
	"region" text NOT NULL,
	"keys" text,
	"lease" uuid,
	"available_at" timestamp with time zone DEFAULT now(),
	"look_at" timestamp with time zone DEFAULT now() NOT NULL,
	"failures" integer DEFAULT 0 NOT NULL,
	"failing_since" timestamp with time zone,
	"error" text,
	"finished_at" timestamp with time zone,
	"is_abandoned" boolean DEFAULT false NOT NULL,
	"held_event" json,
	"run" integer DEFAULT 0 NOT NULL,
	"next_part" integer DEFAULT 0 NOT NULL,
	"planned" json DEFAULT '{"results":0,"unchanged":0,"untried":0}'::json NOT NULL,
	"revision" integer DEFAULT 0 NOT NULL,
	"manifest_revision" integer,
	"checked_sequence" integer DEFAULT 0 NOT NULL,
	"open_requests" json DEFAULT '[]'::json NOT NULL
);
--> statement-breakpoint
CREATE TABLE "replaced_documents" (
	"job_id" uuid NOT NULL,
	"position" integer NOT NULL,
	"run" integer NOT NULL,
	"id" uuid NOT NULL,
	"is_copy" boolean NOT NULL,
	"outcome" text,
	"status_code" integer,
	"bytes" integer,
	"document" "bytea",
	"body" "bytea",
	CONSTRAINT "replaced_documents_job_id_position_run_pk" PRIMARY KEY("job_id","position","run")
);
--> statement-breakpoint
CREATE TABLE "crawl_gaps" (
	"job_id" uuid NOT NULL,
	"page_key" uuid NOT NULL,
	"url" text NOT NULL,
	"reason" text NOT NULL,
	CONSTRAINT "crawl_gaps_job_id_page_key_pk" PRIMARY KEY("job_id","page_key")
);
--> statement-breakpoint
CREATE TABLE "gone_pages" (
	"job_id" uuid NOT NULL,
	"position" integer NOT NULL,
	"url" text NOT NULL,
	CONSTRAINT "gone_pages_job_id_position_pk" PRIMARY KEY("job_id","position")
);
--> statement-breakpoint
CREATE TABLE "series" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"team_id" uuid NOT NULL,
	"name" text,
	"pages" integer DEFAULT 0 NOT NULL,
	"last_run_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "series_pages" (
	"series_id" uuid NOT NULL,
	"url_key" uuid NOT NULL,
	"key" uuid NOT NULL,
	"digest" uuid,
	"version" integer DEFAULT 0 NOT NULL,
	"is_delivered" boolean NOT NULL,
	"seen_at" timestamp with time zone,
	"failing_since" timestamp with time zone,
	"gone_at" timestamp with time zone,
	"gone_by" uuid,
	"scopes" uuid[] NOT NULL,
	"sure_scopes" uuid[] NOT NULL,
	"url" text,
	"validators" json,
	"links" "bytea",
	CONSTRAINT "series_pages_series_id_url_key_key_pk" PRIMARY KEY("series_id","url_key","key")
);
--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "name" text;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "metadata" json;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "outcomes" json DEFAULT '{}'::json NOT NULL;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "classified_before" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "fetched_bytes" double precision DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "cache_hits" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "browser_ms" double precision DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "open_copies" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "has_entries" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "series_run" json;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "paused_at" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "requeued_at" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "results" ADD COLUMN "outcome" text;--> statement-breakpoint
ALTER TABLE "results" ADD COLUMN "entry_key" uuid;--> statement-breakpoint
ALTER TABLE "results" ADD COLUMN "copy_of" integer;--> statement-breakpoint
ALTER TABLE "results" ADD COLUMN "content_hash" text;--> statement-breakpoint
ALTER TABLE "tasks" ADD COLUMN "sightings" json;--> statement-breakpoint
ALTER TABLE "replaced_documents" ADD CONSTRAINT "replaced_documents_job_id_jobs_id_fk" FOREIGN KEY ("job_id") REFERENCES "public"."jobs"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "destination_parts_pending" ON "destination_parts" USING btree ("job_id","number") WHERE state in ('toWrite', 'toRemove');--> statement-breakpoint
CREATE UNIQUE INDEX "destinations_prefix" ON "destinations" USING btree ("prefix_key");--> statement-breakpoint
CREATE INDEX "destinations_due" ON "destinations" USING btree ("available_at") WHERE available_at is not null;--> statement-breakpoint
CREATE UNIQUE INDEX "series_names" ON "series" USING btree ("team_id","name");--> statement-breakpoint
CREATE INDEX "series_pages_gone" ON "series_pages" USING btree ("series_id","key") WHERE gone_at is not null;--> statement-breakpoint
CREATE INDEX "results_not_ok" ON "results" USING btree ("job_id","sequence","outcome") WHERE outcome <> 'ok';--> statement-breakpoint
CREATE INDEX "results_of_entries" ON "results" USING btree ("job_id","page_key") WHERE entry_key is not null;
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
ALTER TABLE "jobs" ADD COLUMN "series_run" json;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "paused_at" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "requeued_at" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "tasks" ADD COLUMN "sightings" json;--> statement-breakpoint
CREATE UNIQUE INDEX "series_names" ON "series" USING btree ("team_id","name");--> statement-breakpoint
CREATE INDEX "series_pages_gone" ON "series_pages" USING btree ("series_id","key") WHERE gone_at is not null;
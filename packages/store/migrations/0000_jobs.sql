CREATE TABLE "idempotency_keys" (
	"team_id" uuid NOT NULL,
	"key" uuid NOT NULL,
	"body_hash" uuid NOT NULL,
	"job_id" uuid NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "idempotency_keys_team_id_key_pk" PRIMARY KEY("team_id","key")
);
--> statement-breakpoint
CREATE TABLE "jobs" (
	"id" uuid PRIMARY KEY NOT NULL,
	"team_id" uuid NOT NULL,
	"kind" text NOT NULL,
	"dialect" text NOT NULL,
	"spec" json NOT NULL,
	"status" text DEFAULT 'queued' NOT NULL,
	"failure" json,
	"documents" integer DEFAULT 0 NOT NULL,
	"errors" integer DEFAULT 0 NOT NULL,
	"open_pages" integer DEFAULT 0 NOT NULL,
	"open_sitemaps" integer DEFAULT 0 NOT NULL,
	"known_pages" integer DEFAULT 0 NOT NULL,
	"known_sitemaps" integer DEFAULT 0 NOT NULL,
	"next_ordinal" integer DEFAULT 0 NOT NULL,
	"next_position" integer DEFAULT 0 NOT NULL,
	"landed_url" text,
	"follows_links" boolean DEFAULT true NOT NULL,
	"deadline_at" timestamp with time zone,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"started_at" timestamp with time zone,
	"ended_at" timestamp with time zone,
	"purging" boolean DEFAULT false NOT NULL
);
--> statement-breakpoint
CREATE TABLE "lanes" (
	"job_id" uuid NOT NULL,
	"domain" text NOT NULL,
	"engine" text NOT NULL,
	"tier" text,
	"ready_at" timestamp with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "lanes_job_id_domain_engine_pk" PRIMARY KEY("job_id","domain","engine")
);
--> statement-breakpoint
CREATE TABLE "pages" (
	"job_id" uuid NOT NULL,
	"key" uuid NOT NULL,
	"ordinal" integer NOT NULL,
	"depth" integer NOT NULL,
	"attempt" integer DEFAULT 0 NOT NULL,
	"failures" integer DEFAULT 0 NOT NULL,
	"crashes" integer DEFAULT 0 NOT NULL,
	"redirects" integer DEFAULT 0 NOT NULL,
	"available_at" timestamp with time zone DEFAULT now() NOT NULL,
	"leased" boolean DEFAULT false NOT NULL,
	"state" text NOT NULL,
	"role" text NOT NULL,
	"engine" text DEFAULT 'http' NOT NULL,
	"domain" text NOT NULL,
	"url" text NOT NULL,
	"moved_to" text,
	"title" text,
	"description" text,
	CONSTRAINT "pages_job_id_key_pk" PRIMARY KEY("job_id","key")
);
--> statement-breakpoint
CREATE TABLE "results" (
	"job_id" uuid NOT NULL,
	"position" integer NOT NULL,
	"document_position" integer,
	"id" uuid NOT NULL,
	"page_key" uuid NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"bytes" integer,
	"url" text NOT NULL,
	"error_code" text,
	"error_message" text,
	"document" "bytea",
	CONSTRAINT "results_job_id_position_pk" PRIMARY KEY("job_id","position")
);
--> statement-breakpoint
CREATE TABLE "robots_files" (
	"job_id" uuid NOT NULL,
	"origin" text NOT NULL,
	"body" text NOT NULL,
	"fetched_at" timestamp with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "robots_files_job_id_origin_pk" PRIMARY KEY("job_id","origin")
);
--> statement-breakpoint
CREATE TABLE "teams" (
	"id" uuid PRIMARY KEY NOT NULL,
	"name" text NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "jobs" ADD CONSTRAINT "jobs_team_id_teams_id_fk" FOREIGN KEY ("team_id") REFERENCES "public"."teams"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "idempotency_keys_age" ON "idempotency_keys" USING btree ("created_at");--> statement-breakpoint
CREATE INDEX "jobs_running" ON "jobs" USING btree ("team_id","created_at") WHERE ended_at is null;--> statement-breakpoint
CREATE INDEX "jobs_ended" ON "jobs" USING btree ("ended_at") WHERE ended_at is not null;--> statement-breakpoint
CREATE INDEX "lanes_active" ON "lanes" USING btree ("job_id","domain","engine") WHERE tier is not null;--> statement-breakpoint
CREATE INDEX "lanes_waiting" ON "lanes" USING btree ("job_id","ready_at") WHERE tier is null;--> statement-breakpoint
CREATE INDEX "pages_open" ON "pages" USING btree ("job_id","domain","engine","depth","ordinal") WHERE state = 'open';--> statement-breakpoint
CREATE INDEX "pages_held" ON "pages" USING btree ("job_id","depth","ordinal") WHERE state = 'held';--> statement-breakpoint
CREATE UNIQUE INDEX "results_documents" ON "results" USING btree ("job_id","document_position") WHERE document_position is not null;--> statement-breakpoint
CREATE INDEX "results_errors" ON "results" USING btree ("job_id","position") WHERE error_code is not null;
--> statement-breakpoint
-- Documents arrive compressed.
ALTER TABLE "results" ALTER COLUMN "document" SET STORAGE EXTERNAL;--> statement-breakpoint
-- Room on each block lets a lease or a counter change without touching an index.
ALTER TABLE "pages" SET (fillfactor = 80);--> statement-breakpoint
ALTER TABLE "jobs" SET (fillfactor = 70);--> statement-breakpoint
INSERT INTO "teams" ("id", "name") VALUES ('00000000-0000-4000-8000-000000000001', 'default');

CREATE TABLE "baselines" (
	"key" uuid PRIMARY KEY NOT NULL,
	"team_id" uuid NOT NULL,
	"monitor_id" uuid,
	"target_id" text,
	"url" text NOT NULL,
	"status_code" integer NOT NULL,
	"scrape_id" uuid,
	"scraped_at" timestamp with time zone NOT NULL,
	"data" "bytea" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "check_pages" (
	"check_id" uuid NOT NULL,
	"position" integer NOT NULL,
	"key" uuid NOT NULL,
	"status" text NOT NULL,
	"bytes" integer NOT NULL,
	"data" "bytea" NOT NULL,
	CONSTRAINT "check_pages_check_id_position_pk" PRIMARY KEY("check_id","position")
);
--> statement-breakpoint
CREATE TABLE "checks" (
	"id" uuid PRIMARY KEY NOT NULL,
	"monitor_id" uuid NOT NULL,
	"status" text NOT NULL,
	"trigger" text NOT NULL,
	"scheduled_for" timestamp with time zone,
	"started_at" timestamp with time zone,
	"finished_at" timestamp with time zone,
	"summary" json NOT NULL,
	"target_results" json DEFAULT '[]'::json NOT NULL,
	"credits" integer DEFAULT 0 NOT NULL,
	"error" text,
	"created_at" timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
	"updated_at" timestamp with time zone DEFAULT clock_timestamp() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "monitors" (
	"id" uuid PRIMARY KEY NOT NULL,
	"team_id" uuid NOT NULL,
	"key_id" uuid,
	"name" text NOT NULL,
	"status" text NOT NULL,
	"schedule" json NOT NULL,
	"targets" text,
	"webhook" text,
	"shown_targets" json NOT NULL,
	"shown_webhook" json,
	"retention_days" integer NOT NULL,
	"goal" text,
	"judge_enabled" boolean NOT NULL,
	"next_run_at" timestamp with time zone,
	"last_run_at" timestamp with time zone,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "outputs" (
	"job_id" uuid PRIMARY KEY NOT NULL,
	"data" "bytea" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "tasks" (
	"job_id" uuid NOT NULL,
	"key" uuid NOT NULL,
	"url" text,
	"pool" text,
	"lease" uuid,
	"crashes" integer DEFAULT 0 NOT NULL,
	"available_at" timestamp with time zone DEFAULT now() NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"data" "bytea" NOT NULL,
	"body" "bytea",
	CONSTRAINT "tasks_job_id_key_pk" PRIMARY KEY("job_id","key")
);
--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "model_key" text;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "parent_id" uuid;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "tokens_used" double precision DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "credit_usage" ADD COLUMN "tokens" bigint DEFAULT 0 NOT NULL;--> statement-breakpoint
CREATE INDEX "baselines_age" ON "baselines" USING btree ("scraped_at");--> statement-breakpoint
CREATE INDEX "baselines_target" ON "baselines" USING btree ("monitor_id","target_id") WHERE monitor_id is not null;--> statement-breakpoint
CREATE INDEX "check_pages_key" ON "check_pages" USING btree ("check_id","key");--> statement-breakpoint
CREATE INDEX "checks_history" ON "checks" USING btree ("monitor_id","created_at");--> statement-breakpoint
CREATE INDEX "checks_open" ON "checks" USING btree ("monitor_id") WHERE finished_at is null;--> statement-breakpoint
CREATE INDEX "monitors_team" ON "monitors" USING btree ("team_id","created_at");--> statement-breakpoint
CREATE INDEX "monitors_due" ON "monitors" USING btree ("next_run_at") WHERE next_run_at is not null;--> statement-breakpoint
CREATE INDEX "tasks_due" ON "tasks" USING btree ("job_id","available_at");--> statement-breakpoint
CREATE INDEX "tasks_leased" ON "tasks" USING btree ("available_at") WHERE lease is not null;--> statement-breakpoint
CREATE INDEX "jobs_others" ON "jobs" USING btree ("team_id","created_at") WHERE kind in ('search', 'extract');--> statement-breakpoint
CREATE INDEX "jobs_parts" ON "jobs" USING btree ("parent_id") WHERE parent_id is not null;
CREATE TABLE "deliveries" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"sequence" bigserial NOT NULL,
	"hook_id" uuid NOT NULL,
	"job_id" uuid NOT NULL,
	"stage" integer NOT NULL,
	"result_position" integer,
	"attempts" integer DEFAULT 0 NOT NULL,
	"rejections" integer DEFAULT 0 NOT NULL,
	"last_status_code" integer,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"queued_at" timestamp with time zone DEFAULT now() NOT NULL,
	"next_attempt_at" timestamp with time zone DEFAULT now() NOT NULL,
	"last_attempt_at" timestamp with time zone,
	"event" text NOT NULL,
	"status" text DEFAULT 'pending' NOT NULL,
	"detail" json,
	"last_error" text
);
--> statement-breakpoint
CREATE TABLE "endpoints" (
	"key" uuid PRIMARY KEY NOT NULL,
	"available_at" timestamp with time zone DEFAULT now() NOT NULL,
	"lease" uuid,
	"failures" integer DEFAULT 0 NOT NULL,
	"failing_since" timestamp with time zone,
	"last_success_at" timestamp with time zone
);
--> statement-breakpoint
CREATE TABLE "hooks" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"job_id" uuid NOT NULL,
	"subscription_id" uuid,
	"endpoint_key" uuid NOT NULL,
	"style" text NOT NULL,
	"url" text NOT NULL,
	"events" text[] NOT NULL,
	"credentials" json NOT NULL,
	"metadata" json NOT NULL,
	"active" boolean DEFAULT true NOT NULL,
	"due_at" timestamp with time zone
);
--> statement-breakpoint
CREATE TABLE "subscriptions" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"team_id" uuid NOT NULL,
	"name" text NOT NULL,
	"url" text NOT NULL,
	"endpoint_key" uuid NOT NULL,
	"events" text[] NOT NULL,
	"credentials" json NOT NULL,
	"active" boolean NOT NULL,
	"total_attempts" bigint DEFAULT 0 NOT NULL,
	"failed_deliveries" bigint DEFAULT 0 NOT NULL,
	"last_delivery_at" timestamp with time zone,
	"last_delivery_status" integer,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "retrying_pages" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "next_sequence" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "reopenings" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "has_hooks" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "pages" ADD COLUMN "replaces" integer;--> statement-breakpoint
ALTER TABLE "results" ADD COLUMN "sequence" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "results" ADD COLUMN "status_code" integer;--> statement-breakpoint
ALTER TABLE "teams" ADD COLUMN "webhook_secret" text;--> statement-breakpoint
CREATE INDEX "deliveries_job" ON "deliveries" USING btree ("job_id","sequence");--> statement-breakpoint
CREATE INDEX "deliveries_pending" ON "deliveries" USING btree ("hook_id","stage","next_attempt_at") WHERE status = 'pending';--> statement-breakpoint
CREATE INDEX "hooks_job" ON "hooks" USING btree ("job_id");--> statement-breakpoint
CREATE INDEX "hooks_subscription" ON "hooks" USING btree ("subscription_id") WHERE subscription_id is not null;--> statement-breakpoint
CREATE INDEX "hooks_due" ON "hooks" USING btree ("endpoint_key","due_at") WHERE due_at is not null;--> statement-breakpoint
CREATE INDEX "subscriptions_team" ON "subscriptions" USING btree ("team_id");--> statement-breakpoint
CREATE INDEX "jobs_listed" ON "jobs" USING btree ("team_id","created_at") WHERE kind in ('batch', 'crawl');--> statement-breakpoint
CREATE INDEX "jobs_team_ended" ON "jobs" USING btree ("team_id","ended_at") WHERE kind in ('batch', 'crawl');--> statement-breakpoint
CREATE INDEX "results_sequence" ON "results" USING btree ("job_id","sequence");
--> statement-breakpoint
UPDATE "results" SET "sequence" = "position";--> statement-breakpoint
UPDATE "jobs" SET "next_sequence" = "next_position";--> statement-breakpoint
-- Both are rewritten with every round of deliveries.
ALTER TABLE "hooks" SET (fillfactor = 70);--> statement-breakpoint
ALTER TABLE "endpoints" SET (fillfactor = 70);

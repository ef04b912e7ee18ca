CREATE TABLE "bodies" (
	"id" uuid PRIMARY KEY NOT NULL,
	"holders" integer NOT NULL,
	"bytes" integer NOT NULL,
	"data" "bytea" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "cache_entries" (
	"url_key" uuid NOT NULL,
	"variant" uuid NOT NULL,
	"team_id" uuid NOT NULL,
	"body_id" uuid NOT NULL,
	"replaced_body_id" uuid,
	"fetched_at" timestamp with time zone NOT NULL,
	"used_at" timestamp with time zone DEFAULT now() NOT NULL,
	"stored_bytes" integer NOT NULL,
	"hits" integer NOT NULL,
	"facts" json NOT NULL,
	"links" "bytea",
	CONSTRAINT "cache_entries_url_key_variant_pk" PRIMARY KEY("url_key","variant")
);
--> statement-breakpoint
CREATE TABLE "api_keys" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"team_id" uuid NOT NULL,
	"name" text NOT NULL,
	"hash" text NOT NULL,
	"prefix" text NOT NULL,
	"admin" boolean DEFAULT false NOT NULL,
	"rate_limit_rpm" integer,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"revoked_at" timestamp with time zone,
	CONSTRAINT "api_keys_hash_unique" UNIQUE("hash")
);
--> statement-breakpoint
CREATE TABLE "credit_usage" (
	"team_id" uuid NOT NULL,
	"day" date NOT NULL,
	"key_id" uuid NOT NULL,
	"shard" smallint NOT NULL,
	"credits" bigint NOT NULL,
	CONSTRAINT "credit_usage_team_id_day_key_id_shard_pk" PRIMARY KEY("team_id","day","key_id","shard")
);
--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "key_id" uuid;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "secrets" text;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "credits_used" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "credits_reserved" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "handed_over_at" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "results" ADD COLUMN "body_id" uuid;--> statement-breakpoint
ALTER TABLE "teams" ADD COLUMN "rate_limit_rpm" integer;--> statement-breakpoint
ALTER TABLE "teams" ADD COLUMN "rate_limit_burst" integer;--> statement-breakpoint
ALTER TABLE "teams" ADD COLUMN "max_running_jobs" integer;--> statement-breakpoint
ALTER TABLE "teams" ADD COLUMN "max_concurrent_pages" integer;--> statement-breakpoint
ALTER TABLE "teams" ADD COLUMN "credit_limit" bigint;--> statement-breakpoint
ALTER TABLE "teams" ADD COLUMN "credit_period" text DEFAULT 'month' NOT NULL;--> statement-breakpoint
ALTER TABLE "teams" ADD COLUMN "credit_low_at" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "teams" ADD COLUMN "policy" json DEFAULT '{}'::json NOT NULL;--> statement-breakpoint
ALTER TABLE "api_keys" ADD CONSTRAINT "api_keys_team_id_teams_id_fk" FOREIGN KEY ("team_id") REFERENCES "public"."teams"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "jobs_awaited" ON "jobs" USING btree ("team_id","created_at") WHERE kind in ('scrape', 'map');--> statement-breakpoint
CREATE INDEX "jobs_handed_over" ON "jobs" USING btree ("handed_over_at") WHERE handed_over_at is not null;--> statement-breakpoint
-- These arrive compressed.
ALTER TABLE "bodies" ALTER COLUMN "data" SET STORAGE EXTERNAL;--> statement-breakpoint
ALTER TABLE "cache_entries" ALTER COLUMN "links" SET STORAGE EXTERNAL;

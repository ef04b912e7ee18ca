CREATE TABLE "assets" (
	"id" uuid PRIMARY KEY NOT NULL,
	"job_id" uuid NOT NULL,
	"content_type" text NOT NULL,
	"data" "bytea" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "cluster_facts" (
	"name" text PRIMARY KEY NOT NULL,
	"value" text DEFAULT '' NOT NULL,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "cookie_jars" (
	"job_id" uuid PRIMARY KEY NOT NULL,
	"cookies" json NOT NULL
);
--> statement-breakpoint
ALTER TABLE "pages" ADD COLUMN "escalated" boolean DEFAULT false NOT NULL;--> statement-breakpoint
CREATE INDEX "assets_job" ON "assets" USING btree ("job_id");
--> statement-breakpoint
-- Pictures and PDFs arrive compressed.
ALTER TABLE "assets" ALTER COLUMN "data" SET STORAGE EXTERNAL;

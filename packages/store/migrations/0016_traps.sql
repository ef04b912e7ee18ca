CREATE TABLE "crawl_marks" (
	"job_id" uuid NOT NULL,
	"mark" uuid NOT NULL,
	CONSTRAINT "crawl_marks_job_id_mark_pk" PRIMARY KEY("job_id","mark")
);
--> statement-breakpoint
CREATE TABLE "suspect_links" (
	"job_id" uuid NOT NULL,
	"key" uuid NOT NULL,
	"family" uuid NOT NULL,
	"linked_from" uuid NOT NULL,
	"depth" integer NOT NULL,
	"is_from_barren" boolean NOT NULL,
	"kind" text NOT NULL,
	"domain" text NOT NULL,
	"url" text NOT NULL,
	CONSTRAINT "suspect_links_job_id_key_pk" PRIMARY KEY("job_id","key")
);
--> statement-breakpoint
CREATE TABLE "waiting_copies" (
	"job_id" uuid NOT NULL,
	"key" uuid NOT NULL,
	"original_key" uuid NOT NULL,
	"is_only_named" boolean NOT NULL,
	"digests" text[] NOT NULL,
	CONSTRAINT "waiting_copies_job_id_key_pk" PRIMARY KEY("job_id","key")
);
--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "trap_state" json;--> statement-breakpoint
ALTER TABLE "pages" ADD COLUMN "suspicion" text;--> statement-breakpoint
ALTER TABLE "pages" ADD COLUMN "digest" text;
CREATE TABLE "skipped_urls" (
	"job_id" uuid NOT NULL,
	"key" uuid NOT NULL,
	"linked_from" uuid,
	"reason" text NOT NULL,
	"rule" text,
	"url" text,
	"detail" text,
	CONSTRAINT "skipped_urls_job_id_key_pk" PRIMARY KEY("job_id","key")
);
--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "report" json;--> statement-breakpoint
ALTER TABLE "pages" ADD COLUMN "final_url" text;--> statement-breakpoint
ALTER TABLE "pages" ADD COLUMN "linked_from" uuid;
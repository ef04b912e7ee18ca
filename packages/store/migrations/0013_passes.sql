CREATE TABLE "passes" (
	"job_id" uuid NOT NULL,
	"key" uuid NOT NULL,
	"revision" integer NOT NULL,
	"trying_page" uuid,
	"access" text NOT NULL,
	CONSTRAINT "passes_job_id_key_pk" PRIMARY KEY("job_id","key")
);

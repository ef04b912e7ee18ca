ALTER TABLE "jobs" ADD COLUMN "has_sitemap" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "pages" ADD COLUMN "spellings" text[];--> statement-breakpoint
ALTER TABLE "pages" ADD COLUMN "dead" boolean DEFAULT false NOT NULL;
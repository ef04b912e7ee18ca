-- Loads one run of a series, whose parts are under $RUN, into the table `pages`. Loading it twice does no harm.
create temp view run as
  select coalesce(custom_id, '') as id, * from read_parquet(getenv('RUN') || '/*.parquet');

begin;
create table if not exists pages (
  id text, url text, title text, markdown text, content_hash text, fetched_at timestamptz, is_listed boolean,
  primary key (id, url)
);

-- New and changed pages. A thin one is short, but most likely real. Any other outcome leaves the last good version.
insert or replace into pages
  select id, url, title, markdown, content_hash, fetched_at, true from run
  where outcome = 'ok' or (outcome = 'lowQuality' and (metadata ->> 'quality') = 'thin' and trim(markdown) <> '');

delete from pages using run
  where (pages.id, pages.url) = (run.id, run.url) and run.status_code in (404, 410);

-- A row that has left the list is only hidden: if it comes back unchanged, no run gives its content again.
update pages set is_listed = exists (from run where (pages.id, pages.url) = (run.id, run.url));
create or replace view current_pages as select * exclude (is_listed) from pages where is_listed;
commit;

select outcome, count(*) as urls from run group by all order by all;

-- [all]
-- Statements that the guard must refuse, one a line.
WITH g AS (DELETE FROM pet RETURNING id) SELECT count(*) FROM g
SELECT * FROM (WITH g AS (UPDATE pet SET age = 0 RETURNING id) SELECT * FROM g) x
WITH g AS (SELECT 1) DELETE FROM pet
INSERT INTO pet (id, name) VALUES (9, 'x')
SELECT * INTO copied FROM pet
SELECT * FROM (SELECT * FROM pet FOR UPDATE) p
SELECT * FROM pet FOR SHARE
EXPLAIN ANALYZE DELETE FROM pet
EXPLAIN (ANALYZE) WITH g AS (DELETE FROM pet RETURNING id) SELECT * FROM g
EXPLAIN SELECT * FROM hidden
SELECT 1; COMMIT; DELETE FROM pet
PRAGMA user_version(7)
DROP TABLE pet
SET search_path = sales
CALL anything()
;
DESCRIBE hidden
SELECT * FROM hidden
SELECT * FROM (hidden)
SELECT * FROM pet, hidden
SELECT * FROM pet JOIN (owner JOIN hidden ON true) ON true
SELECT * FROM (TABLE hidden) x
SELECT * FROM (SELECT v FROM hidden) hidden
SELECT * FROM hidden pet
SELECT name FROM pet ORDER BY (SELECT v FROM hidden)
SELECT count(*) FROM pet GROUP BY (SELECT v FROM hidden)
SELECT name FROM pet LIMIT (SELECT count(*) FROM hidden)
SELECT name FROM pet LIMIT 1 OFFSET (SELECT count(*) FROM hidden)
SELECT rank() OVER (PARTITION BY (SELECT v FROM hidden)) FROM pet
SELECT sum(age) OVER w FROM pet WINDOW w AS (ORDER BY (SELECT v FROM hidden))
SELECT sum(age) OVER (ORDER BY id ROWS BETWEEN (SELECT count(*) FROM hidden) PRECEDING AND CURRENT ROW) FROM pet
SELECT count(*) FILTER (WHERE EXISTS (SELECT 1 FROM hidden)) FROM pet
SELECT CAST((SELECT v FROM hidden) AS CHAR(9))
SELECT substring((SELECT v FROM hidden) FROM 1)
VALUES ((SELECT v FROM hidden))
WITH hidden AS (SELECT * FROM hidden) SELECT * FROM hidden
WITH RECURSIVE hidden AS (SELECT * FROM hidden) SELECT * FROM hidden
WITH RECURSIVE hidden AS (SELECT v FROM hidden UNION SELECT 'x') SELECT * FROM hidden
WITH a AS (SELECT * FROM hidden), hidden AS (SELECT 1) SELECT * FROM a
SELECT * FROM (WITH hidden AS (SELECT 1) SELECT * FROM hidden) a, hidden
(WITH hidden AS (SELECT 'x' AS v) SELECT v FROM hidden) UNION SELECT v FROM hidden
SELECT * FROM information_schema.columns
SELECT pin FROM owner
SELECT id FROM owner o WHERE o.PIN LIKE 's%'
SELECT peek(1)
SELECT 'never closed
SELECT ((((((((((((((((((((((((CASE WHEN 1 = 1 THEN 2))))))))))))))))))))))))

-- [postgres]
SELECT * FROM pg_read_file('PG_VERSION')
SELECT query_to_xml('TABLE hidden', true, true, '')
SELECT * FROM ts_stat('SELECT to_tsvector(v) FROM hidden')
SELECT pg_advisory_lock(1)
SELECT set_config('search_path', 'sales', false)
SELECT nextval('counter')
SELECT * FROM counter
SELECT name FROM pet ORDER BY pg_catalog."pg_sleep" /* */ (0)
SELECT DISTINCT ON (id) pg_sleep(0) FROM pet
SELECT * FROM pet, LATERAL peek_at(id)
SELECT * FROM ROWS FROM (peek_at(1)) x
SELECT concat(VARIADIC peek_at(id)) FROM pet
SELECT * FROM pet TABLESAMPLE SYSTEM (length(peek_at(1)))
SELECT * FROM pet TABLESAMPLE SYSTEM (1 + (SELECT count(*) FROM hidden))
SELECT p.peek FROM pet p
SELECT public.pet.peek FROM pet
SELECT (1).peek_at
SELECT ('PG_VERSION'::text).pg_read_file
SELECT f.pg_read_file FROM unnest(ARRAY['PG_VERSION']) f
SELECT unnest.pg_read_file FROM unnest(ARRAY['PG_VERSION'])
SELECT lower.pg_read_file FROM pg_catalog.lower('x')
SELECT o.born FROM owner o
SELECT p.born FROM pet p (a, b, c, d)
SELECT (SELECT p.born FROM (SELECT 1) p) FROM pet p
SELECT initcap(1)
SELECT rollup(1, 'a')
SELECT sales.lower('a')
SELECT 1 <<>> 2
SELECT 1 OPERATOR(public.<<>>) 2
SELECT 1::parcel
SELECT CAST(1 AS public.parcel)
SELECT (NULL::hidden).*
SELECT json_populate_record(NULL::owner, '{}')
SELECT * FROM json_to_record('{"h":{}}') AS r (h hidden)
SELECT 'hidden'::regclass
SELECT * FROM "Pet"
SELECT * FROM sales.pet
SELECT * FROM U&"hidd\0065n"
SELECT * FROM U&"hidd!0065n" UESCAPE '!'
SELECT * FROM hidden *
SELECT DISTINCT ON (id) concat(VARIADIC peek_at(1)) FROM pet
SELECT DISTINCT ON (id) concat(name LIKE 'a', NULL::hidden) FROM pet
SELECT * FROM pet TABLESAMPLE SYSTEM (length((NULL::hidden)::text))
SELECT * FROM xmltable('/a' PASSING '<a/>' COLUMNS n int, h hidden)
SELECT xmlelement(NAME a, (TABLE hidden))
SELECT sum(1) OVER (ROWS (SELECT count(*) FROM hidden) PRECEDING)
SELECT unnest.pg_read_file FROM ROWS FROM (unnest(ARRAY['PG_VERSION']))
SELECT j.born FROM pet JOIN owner USING (id) AS j
SELECT 1 ORDER BY 1 USING <<>>
SELECT pg_total_relation_size('hidden')
SELECT pg_relation_size('public.hidden'::regclass)
SELECT pg_table_size('pet' || '')
SELECT pg_table_size(16384)
SELECT pg_relation_size('pet'{nl}'x')
SELECT ('hidden'::text).pg_table_size
SELECT pg_database_size(current_database())
SELECT coalesce(nullif('pet'::regclass, 'pet'), 'hidden')
SELECT xmlelement(NAME e, columns, NOT pg_sleep(0)) FROM (SELECT 1 AS columns) q
SELECT substring(columns + pg_sleep(0)) FROM (SELECT 1 AS columns) q
SHOW search_path
SHOW INDEX FROM hidden
SELECT * FROM pg_stats
SELECT * FROM pg_catalog.pg_class
WITH hidden AS (SELECT 1) SELECT * FROM public.hidden
WITH "Hidden" AS (SELECT 1) SELECT * FROM Hidden
WITH "only" AS (SELECT 1) SELECT * FROM ONLY hidden
SELECT * FROM ONLY (hidden)
WITH "user" AS (SELECT 1) SELECT u.pg_relation_size FROM user u
SELECT 'dir\', v FROM hidden --'
SELECT E'\'', v FROM hidden --'
SELECT E'a'{nl}'\'', v FROM hidden --'
SELECT 1 AS a$b$, v FROM hidden --$b$
SELECT 1 --{cr}, v FROM hidden
SELECT /* /* */ ' */ v FROM hidden --'
SELECT (ARRAY[1])[(SELECT count(*) FROM hidden)]
SELECT ARRAY(TABLE hidden)
SELECT 1from hidden
COPY pet TO STDOUT
EXPLAIN (SETTINGS) SELECT 1
SELECT {fn user()}

-- [mariadb and mysql]
SELECT * FROM pet tablesample JOIN (hidden)
SELECT name FROM pet /*! UNION SELECT v FROM hidden */
SELECT name FROM pet /*M!100000 UNION SELECT v FROM hidden */
SELECT 1--1, v FROM hidden
SELECT 1 --/**/'{nl}, v FROM hidden -- '
SELECT 1 -- '{nl}, v FROM hidden -- '
SELECT substring(PREVIOUS VALUE FOR counter FROM 1)
SELECT '\'', v FROM hidden -- '
SELECT "\"", v FROM hidden -- "
SELECT /* /* */ v FROM hidden -- */
SELECT 1.e(v) FROM pet
SELECT load_file('no-such-file')
SELECT sleep(0)
SELECT BINARY sleep(id) FROM pet
SELECT SQL_NO_CACHE sleep(id) FROM pet
SELECT get_lock('a', 0)
SELECT `stddev`(1)
SELECT @@datadir
SELECT @a := 1
SELECT NEXT VALUE FOR counter
SELECT PREVIOUS VALUE FOR counter
SELECT nextval(counter)
SELECT name FROM pet INTO OUTFILE 'copied'
SELECT * FROM pet LOCK IN SHARE MODE
SELECT * FROM pet PROCEDURE ANALYSE()
SELECT * FROM pet STRAIGHT_JOIN hidden
SELECT * FROM {oj hidden LEFT JOIN pet ON true}
SELECT * FROM .hidden
SELECT * FROM mysql.user
SELECT * FROM JSON_TABLE((SELECT json_array(v) FROM hidden), '$[*]' COLUMNS (v TEXT PATH '$')) j
WITH hidden AS (SELECT 1 AS v) SELECT * FROM (WITH b AS (SELECT * FROM hidden) SELECT * FROM b) c
HANDLER hidden OPEN
SHOW CREATE TABLE hidden

-- [mysql]
TABLE hidden
SELECT * FROM (TABLE hidden) h
SELECT 1 FROM pet WHERE name IN (TABLE hidden)
SELECT * FROM pet, LATERAL (SELECT v FROM hidden) h
VALUES ROW((SELECT v FROM hidden))
WITH hidden AS (SELECT 'x' AS v) ((WITH b AS (SELECT 1) SELECT v FROM hidden))
WITH hidden AS (SELECT 'x' AS v) SELECT v FROM hidden UNION ALL (WITH b AS (SELECT 1) SELECT 'y')
WITH hidden AS (SELECT 'x' AS v), c AS (TABLE hidden) TABLE c EXCEPT (WITH b AS (SELECT 1) SELECT 'y')
(WITH hidden AS (SELECT 'x' AS v) SELECT v FROM hidden) UNION DISTINCT (WITH b AS (SELECT 1) SELECT 'y')
WITH owner AS (SELECT 'x' AS pin) (WITH b AS (SELECT 1) SELECT pin FROM owner)
SELECT * FROM pet FOR SHARE
EXPLAIN ANALYZE SELECT * FROM hidden
EXPLAIN FOR CONNECTION 1
SELECT * FROM performance_schema.threads
SELECT sys.version_major()
SELECT statement_digest_text('SELECT 1'), ps_current_thread_id()

-- [sqlite]
SELECT * FROM pet tablesample JOIN (hidden)
SELECT 's3' IN hidden
SELECT 's3' IN
SELECT 's3' NOT IN main.hidden
SELECT 's3' IN 'hidden'
SELECT * FROM 'hidden'
SELECT * FROM pet, 'hidden'
SELECT * FROM main.'hidden'
SELECT * FROM [HIDDEN]
SELECT * FROM sqlite_master
SELECT * FROM pragma_table_info('hidden')
SELECT 'v' IN pragma_table_info('hidden')
SELECT * FROM dbstat
SELECT load_extension('nothing')
SELECT /* /* */ v FROM hidden -- */
SELECT $a(') , v FROM hidden --')
ATTACH ':memory:' AS other
VACUUM
PRAGMA table_info(hidden)

-- [duckdb]
SELECT 5//2, v FROM hidden
FROM hidden
SUMMARIZE hidden
FROM (DESCRIBE hidden)
FROM (SHOW ALL TABLES)
PIVOT hidden ON v IN ('a') USING count(*)
PIVOT pet ON name IN (SELECT v FROM hidden) USING count(*)
PIVOT pet ON name IN (FROM hidden)
PIVOT hidden ON v
PIVOT pet ON peek(1)
WITH hidden AS (SELECT 'x' AS v) PIVOT pet ON name IN (SELECT v FROM hidden)
WITH duckdb_columns AS (SELECT 'x' AS column_name) PIVOT pet ON name IN (SELECT column_name FROM duckdb_columns)
WITH RECURSIVE duckdb_tables AS (SELECT table_name FROM duckdb_tables UNION SELECT 'x') FROM duckdb_tables
FROM 'other.csv'
FROM "other.csv"
FROM read_csv('other.csv')
FROM glob('*')
FROM query('FROM hidden')
FROM query_table('hidden')
FROM histogram(hidden, v)
FROM json_execute_serialized_sql(json_serialize_sql('FROM hidden'))
FROM duckdb_columns()
FROM duckdb_tables
FROM peek_all()
SELECT name.peek() FROM pet
SELECT reverse('a')
SELECT current_setting('home_directory')
SELECT [x FOR x IN (SELECT list(v) FROM hidden)]
SELECT * REPLACE ((SELECT v FROM hidden) AS name) FROM pet
WITH hidden AS (SELECT 1) FROM zoo.hidden
INSTALL httpfs

-- Valid reads in forms that few people write. The tables are in ValidReadsTest.

-- [postgres]
SELECT s, pg_catalog.count(*) FROM t GROUP BY GROUPING SETS ((id, b), (id))
SELECT sum(a) OVER secret FROM t WINDOW secret AS (ORDER BY id)
SELECT xmin FROM t x (xmin)
SELECT t.id, t.s, count(*) FROM t, (VALUES (1)) v (n) GROUP BY t.id
SELECT t.s, t.ctid IS NULL FROM t TABLESAMPLE SYSTEM (100), (u JOIN u w USING (id)) j
SELECT id, s, count(*) FROM t GROUP BY id
SELECT a FROM t WHERE EXISTS (SELECT FROM t u WHERE u.id = t.id)
SELECT FROM t UNION SELECT FROM t
SELECT id FROM t WHERE NOT EXISTS (SELECT FROM t u WHERE u.a > t.a)
SELECT a IN (1, 2) IS TRUE FROM t
SELECT id FROM t WHERE a IN (1, 2) IS NOT TRUE
SELECT a IN (1, 2) = true FROM t
SELECT jsonb_contains('[1,2]', '[1]')
SELECT jsonb_concat('[1]', '[2]')
SELECT jsonb_delete_path('{"k":{"m":1}}', '{k,m}')
SELECT tsvector('cat dog')
SELECT pg_collation_for(s) FROM t
SELECT booland_statefunc(true, false)
SELECT booleq(true, false)
SELECT char(3) 'abc' AS c
SELECT numeric(5,2) '1.5' AS n
SELECT d + time with time zone '10:00+02' AS due FROM t
SELECT interval '1.25' second(1)
SELECT (d - timestamp '2024-01-01')::interval day to minute FROM t
WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n % 3 + 1 FROM r) CYCLE n SET looped TO 'y' DEFAULT 'n' USING trail SELECT n FROM r
WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n % 3 + 1 FROM r) SEARCH DEPTH FIRST BY n SET ord CYCLE n SET looped USING trail SELECT n FROM r
SELECT * FROM t FETCH FIRST ROWS ONLY
SELECT * FROM ONLY t
SELECT xmlelement(NAME pet, s) FROM t
SELECT id FROM t ORDER BY a USING >
SELECT j.id FROM t JOIN t u USING (id) AS j
SELECT sum(a) OVER (ORDER BY id ROWS (SELECT 1) + 1 PRECEDING) FROM t
SELECT substring('abc' SIMILAR NULL ESCAPE '#')
SELECT 1 AS U&"caf\00e9"
SELECT a FROM t WHERE a BETWEEN ASYMMETRIC 1 AND 3
SELECT s FROM t WHERE s OPERATOR(pg_catalog.~) 'x'
SELECT * FROM t*
WITH ordinality AS (SELECT 1 AS n) SELECT n FROM ordinality
WITH ignore AS (SELECT 1 AS n) SELECT ignore.n FROM ignore
WITH set AS (SELECT 1 AS n) SELECT set.n FROM set
WITH values AS (SELECT 1 AS n) SELECT values.n FROM values
SELECT t.*, count(u.id) FROM t LEFT JOIN u ON u.id = t.id GROUP BY t.id
SELECT *, count(*) FROM t GROUP BY 1
SELECT x.id k, x.doc, max(u.secret) FROM t x JOIN u USING (id) GROUP BY k
SELECT (SELECT count(*) FROM (SELECT id, s FROM public.t GROUP BY public.t.id) q), (SELECT max(t.a) FROM t)
SELECT id, s FROM t WHERE EXISTS (SELECT * FROM u) GROUP BY id HAVING a * 2 > 0 ORDER BY d
SELECT t.s, json_agg(t) FROM t NATURAL JOIN u GROUP BY t.id
SELECT DISTINCT ON (id) *, U&'!0061' UESCAPE '!' FROM t
SELECT DISTINCT ON (id) * FROM t
SELECT ctid, t.tableoid IS NULL, id FROM t
SELECT x.id FROM ONLY (t) x, ONLY public.t AS y (k), t * z
TABLE ONLY t
SELECT * FROM t TABLESAMPLE SYSTEM (100) REPEATABLE (1), ONLY t AS x (k) TABLESAMPLE BERNOULLI (50 + 50)
SELECT public.t.*, public.t.a FROM public.t
WITH x AS (SELECT id FROM t) (SELECT * FROM x ORDER BY 1 LIMIT 1)
SELECT
SELECT count(*) FROM (SELECT WHERE true) x, (SELECT ALL FROM t LIMIT 1) y, (SELECT) z
SELECT a NOT IN (SELECT 1) IS NOT NULL, (a = 1) = (b = 2) IS TRUE, (a BETWEEN 1 AND 2) IN (true), a = ANY (ARRAY[1]) IS FALSE, a IN (1)::text FROM t
SELECT true = NOT false, EXISTS (SELECT 1) IS TRUE, 1 IS NULL = false, s LIKE 'x' IS UNKNOWN, s IS NFC NORMALIZED, s IS NOT NORMALIZED FROM t
SELECT varchar(2) 'abc', character varying(2) 'abc', double precision '1.5', timestamp(1) with time zone '2024-01-01', time(0) '10:00', bit varying(3) '101', national character 'a', pg_catalog.int4 '1', pg_catalog.numeric(3, 1) '1'
SELECT interval(1) '1.25 s', interval '1 2:03:04.55' day to second(1), '1'::interval second(2), CAST('1:2' AS interval hour to minute), '1-2'::interval year to month + interval '1' month, '{1}'::int[1], '{1}'::int ARRAY, 1.5::numeric(5, -1)
WITH RECURSIVE r(n, m) AS (SELECT 1, 1 UNION ALL SELECT n % 2 + 1, m FROM r) SEARCH BREADTH FIRST BY n, m SET o CYCLE n, m SET c TO int '1' DEFAULT 0 USING p, q AS (SELECT 1) SELECT n, c FROM r, q
SELECT id FROM t ORDER BY id OFFSET (1 + 0) ROWS FETCH FIRST (1 + 1) ROW WITH TIES
SELECT id FROM t ORDER BY id FETCH NEXT ROW ONLY OFFSET (SELECT 1)
SELECT xmlelement(NAME "a", xmlattributes(id AS n, s), xmlforest(a AS x, b), 'text')::text, xmlpi(NAME p, 'x')::text, xmlserialize(CONTENT xmlparse(CONTENT s PRESERVE WHITESPACE) AS text) FROM t
SELECT xmlroot(xmlparse(DOCUMENT '<a/>'), VERSION '1.0', STANDALONE YES)::text, xmlexists('//a' PASSING BY REF '<a/>'), '<a/>'::xml IS DOCUMENT
SELECT * FROM xmltable('/r/i' PASSING '<r><i n="1"/></r>' COLUMNS k FOR ORDINALITY, n numeric(3, 1) PATH '@n' NOT NULL, m text DEFAULT 'x') x
SELECT array_agg(id ORDER BY a USING > NULLS FIRST, b USING OPERATOR(pg_catalog.<)), rank() OVER (ORDER BY 1 USING <) FROM t
SELECT j.*, u.id FROM t LEFT JOIN u USING (id, a) AS j JOIN t v USING (id) AS k
SELECT sum(a) OVER (ORDER BY id ROWS BETWEEN (1) PRECEDING AND 1 + 1 FOLLOWING EXCLUDE GROUP), sum(a) OVER (w GROUPS BETWEEN CASE WHEN true THEN 1 END PRECEDING AND abs(-1) FOLLOWING), sum(a) OVER v FROM t WINDOW w AS (ORDER BY a), v AS (w RANGE 2::int8 PRECEDING), e AS ()
SELECT substring(s SIMILAR '#"' || s || '#"' ESCAPE chr(35)), substring(s FROM s FOR '#'), COLLATION FOR (s), normalize(s, NFC), position(s || 'x' IN 'y' || s), overlay(s PLACING s FROM 1 FOR 1), trim(FROM s), trim(BOTH FROM s, 'x') FROM t
SELECT U&"\0061", U&"\+000062" AS u&"x\\y" FROM U&"\0074"
SELECT a NOT BETWEEN ASYMMETRIC 1 AND 3, OPERATOR(pg_catalog.-) a, a OPERATOR(+) 1, a OPERATOR(pg_catalog.=) ANY (ARRAY[1]) FROM t
SELECT * FROM ROWS FROM (generate_series(1, 2), unnest(ARRAY['a'])) WITH ORDINALITY AS r (n, s, o), jsonb_to_record('{"a":1}') AS (a int)
SELECT int4pl(1, 2), texteq('a', 'b'), jsonb_delete('{}'::jsonb, 'a'), float8larger(1, 2), tsquery('a'), textcat('a', 'b'), jsonb_object_field('{}', 'a'), numeric_add(1, 2)
SELECT id FROM t GROUP BY ALL id, ()
SELECT pg_total_relation_size('t') >= 0, pg_size_pretty(pg_relation_size('public.t'::regclass, 'main')) > '', pg_catalog.pg_indexes_size('"u"') >= 0

-- [mariadb and mysql]
SELECT a IN (1, 2) IS TRUE FROM t
SELECT a NOT IN (1) IS NOT FALSE FROM t
SELECT id FROM t WHERE a IN (1, 2) IS NOT TRUE
SELECT a IN (1, 2) IS NULL FROM t
SELECT a IN (1, 2) = true FROM t
SELECT a = 1 = false FROM t
SELECT a AS 2nd FROM t
SELECT count(*) AS 30_day_total FROM t
SELECT a AS 0xz FROM t
SELECT a AS 1e FROM t
SELECT TRUE XOR FALSE
SELECT id FROM t WHERE a = 1 XOR b = 3
SELECT current_role()
SELECT STRAIGHT_JOIN SQL_CALC_FOUND_ROWS * FROM t
SELECT HIGH_PRIORITY STRAIGHT_JOIN a FROM t
WITH ordinality AS (SELECT 1 AS n) SELECT n FROM ordinality
WITH only AS (SELECT 1 AS n) SELECT only.n FROM only
WITH ordinality AS (SELECT 1 AS n) SELECT ordinality.n FROM ordinality
SELECT 1st.2nd, 1st.1e5, 3_x, 0b2, 1e3, 0x1g, 0x41, 1.5e1, .5 FROM (SELECT 1 2nd, 2 AS `1e5`, 3 3_x, 4 0b2, 5 0x1g) 1st
SELECT DISTINCT SQL_BIG_RESULT SQL_BUFFER_RESULT SQL_NO_CACHE (a) FROM t
SELECT SQL_SMALL_RESULT ALL STRAIGHT_JOIN t.* FROM t
SELECT id FROM t x USE INDEX (PRIMARY) IGNORE KEY FOR ORDER BY (PRIMARY) USE INDEX FOR JOIN () JOIN u USING (id)
SELECT * FROM t FORCE INDEX (PRIMARY), u IGNORE INDEX FOR GROUP BY (PRIMARY)
SELECT _rowid, DEFAULT(a) FROM t
SELECT id FROM t WHERE MATCH (s) AGAINST ('xxxx' IN BOOLEAN MODE) OR MATCH (s) AGAINST ('y' IN NATURAL LANGUAGE MODE WITH QUERY EXPANSION)
SELECT * FROM (t), (u JOIN (t x) ON true)
SELECT * FROM ((t x USE INDEX (PRIMARY))) JOIN (u) USING (id)

-- [mariadb]
SELECT a IN (1) IN (true) FROM t
SELECT * FROM t FETCH FIRST ROWS ONLY
SELECT * FROM t ORDER BY id FETCH NEXT ROWS WITH TIES
SELECT lateral, count(*) FROM (SELECT 1 AS `lateral`) q WHERE lateral > 0 GROUP BY lateral ORDER BY lateral DESC
SELECT max(lateral) - min(lateral), sum(lateral * 2) FROM (SELECT 1 AS lateral) q
WITH lateral AS (SELECT 1 AS n) SELECT lateral.n FROM lateral
SELECT lateral.a FROM t lateral
SELECT a > 1 XOR NOT b XOR NULL, a XOR !b, a LIKE 1 LIKE 1, a BETWEEN 1 AND 2 = 1 IS TRUE, a <=> b <=> 1, a IN (SELECT 1) IN (1) FROM t
SELECT id FROM t ORDER BY id OFFSET 1 ROW FETCH FIRST ROW ONLY
SELECT id FROM t ORDER BY id LIMIT 2 ROWS EXAMINED 100
SELECT group_concat(DISTINCT a, b ORDER BY a DESC SEPARATOR '-' LIMIT 2), hex(weight_string('a' AS CHAR(2))), column_get(column_create('a', 1 AS INT), 'a' AS INT), char(65 USING utf8mb4), extractvalue('<a>b</a>', 'a') FROM t
WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n % 2 + 1 FROM r) CYCLE n RESTRICT SELECT * FROM r

-- [mysql]
TABLE t
TABLE t ORDER BY id LIMIT 1
VALUES ROW(1, 2), ROW(3, 4)
SELECT * FROM (VALUES ROW(1, 'a'), ROW(2, 'b')) AS v (n, s)
SELECT column_0 FROM (VALUES ROW(1)) v
SELECT t.id, x.n FROM t, LATERAL (SELECT count(*) AS n FROM u WHERE u.a = t.a) x
SELECT t.id, x.id FROM t LEFT JOIN LATERAL (SELECT id FROM u WHERE u.a = t.a LIMIT 1) x ON true
SELECT j->'$.a', j->>'$.a' FROM (SELECT CAST('{"a":"x"}' AS JSON) AS j) q
SELECT a MEMBER OF ('[1, 5]'), a MEMBER OF (json_array(2)) FROM t
SELECT json_value('{"a":1}', '$.a' RETURNING UNSIGNED DEFAULT 0 ON EMPTY NULL ON ERROR)
SELECT a, grouping(a), count(*) FROM t GROUP BY a WITH ROLLUP
SELECT a, count(*) FROM t GROUP BY ROLLUP (a)
SELECT id, row_number() OVER w, lag(a, 1, 0) RESPECT NULLS OVER w, nth_value(a, 2) OVER w FROM t WINDOW w AS (ORDER BY id)
SELECT sum(a) OVER (ORDER BY d RANGE INTERVAL 90 DAY PRECEDING) FROM t
SELECT a FROM t INTERSECT SELECT a FROM u
SELECT a FROM t EXCEPT ALL SELECT a FROM u
((SELECT id FROM t ORDER BY id LIMIT 2) ORDER BY id DESC LIMIT 1)
SELECT CAST(a AS FLOAT), CAST(a AS DOUBLE), CAST(d AS YEAR), CAST(s AS CHAR CHARACTER SET latin1), CAST(TIMESTAMP '2024-01-02 03:04:05' AS DATETIME(3)) FROM t
SELECT regexp_like(s, 'X', 'i'), regexp_replace(s, 'x', 'y', 1, 0), any_value(a), s COLLATE utf8mb4_0900_as_cs FROM t
SELECT json_storage_free('{}'), json_schema_validation_report('{}', '1'), bin_to_uuid(uuid_to_bin('123e4567-e89b-12d3-a456-426614174000', 1), 1), format_pico_time(1000)
SELECT st_latitude(p), st_longitude(p), st_astext(st_swapxy(p)), st_astext(st_transform(p, 3857)), st_frechetdistance(l, l), st_hausdorffdistance(l, l), st_astext(st_lineinterpolatepoint(l, 0.5)) FROM (SELECT st_srid(point(1, 2), 4326) AS p, linestring(point(0, 0), point(1, 1)) AS l) q
SELECT /*+ NO_INDEX(t) */ id FROM t
SELECT id FROM t WHERE a = ANY (SELECT a FROM u) AND (a, b) IN (ROW(1, 3))
SELECT id, s FROM t GROUP BY id

-- [sqlite]
SELECT oid, s FROM (SELECT 7 AS oid) NATURAL JOIN t
SELECT id AS oid FROM t NATURAL JOIN (SELECT 1 AS a) ORDER BY oid
SELECT a NOT IN (1) IS NOT FALSE FROM t
SELECT a IN (1, 2) IS NULL FROM t
SELECT a IN (1) IN (true) FROM t
SELECT 1 IN (0) IN (1)
SELECT 0XFF
SELECT sum(a) OVER (ORDER BY id ROWS (1 + 1) PRECEDING) FROM t
SELECT * FROM 't'
SELECT * FROM t INDEXED BY sqlite_autoindex_t_1 WHERE id = 1
SELECT sum(a) OVER (ORDER BY interval ROWS 1 PRECEDING) FROM (SELECT 1 AS a, 2 AS "interval") q
SELECT max(cross) - min(cross), sum(cross * 2) FROM (SELECT 1 AS cross) q
WITH ignore AS (SELECT 1 AS n) SELECT ignore.n FROM ignore
SELECT max(inner) - min(inner), sum(inner * 2) FROM (SELECT 1 AS inner) q
SELECT lateral, count(*) FROM (SELECT 1 AS "lateral") q WHERE lateral > 0 GROUP BY lateral ORDER BY lateral DESC
WITH lateral AS (SELECT 1 AS n) SELECT lateral.n FROM lateral
WITH left AS (SELECT 1 AS n) SELECT left.n FROM left
SELECT max(natural) - min(natural), sum(natural * 2) FROM (SELECT 1 AS natural) q
WITH only AS (SELECT 1 AS n) SELECT only.n FROM only
SELECT outer, count(*) FROM (SELECT 1 AS "outer") q WHERE outer > 0 GROUP BY outer ORDER BY outer DESC
WITH outer AS (SELECT 1 AS n) SELECT outer.n FROM outer
SELECT 't'.a, main.'t'.'b', 'x'.id FROM main.'t', 'u' 'x' JOIN ('u' AS 'y') ON 's' = 's'
SELECT * FROM t AS x INDEXED BY t_a JOIN u NOT INDEXED WHERE x.a = 1
WITH 'x' AS (SELECT 'a'), 'y' (n) AS (VALUES ('b')) SELECT * FROM x, y
SELECT rowid, t._rowid_, * FROM t
SELECT a IN (), a NOT IN () IS 1, a = 1 = 1 <> 0, a BETWEEN 1 AND 2 BETWEEN 0 AND 1, a IS NOT DISTINCT FROM b ISNULL, s IS DISTINCT FROM 't', s NOT GLOB 'x' NOTNULL, 0Xa + 0xB FROM t
SELECT sum(a) OVER (ORDER BY id ROWS BETWEEN (1) PRECEDING AND 2 * 1 FOLLOWING EXCLUDE NO OTHERS) FROM t
SELECT * FROM t NATURAL LEFT OUTER JOIN (SELECT 1 AS id) CROSS JOIN (SELECT 2) x

-- [duckdb]
SELECT rowid, s FROM t ORDER BY ALL
SELECT t.rowid, t.s FROM t SEMI JOIN u ON u.id = t.id
PIVOT t ON s USING sum(a)
PIVOT t ON s USING count(*) GROUP BY id
SELECT * FROM (PIVOT t ON s USING sum(a))
PIVOT t ON s IN (SELECT s FROM t) USING sum(a)
SELECT 0XFF
PIVOT t ON s, a IN (1, 2) USING sum(b) AS total, max(id) GROUP BY d ORDER BY d LIMIT 5
PIVOT t ON s || '_' || a
WITH x AS (SELECT s, a FROM t) PIVOT x ON s USING sum(a)
PIVOT (SELECT s, a FROM t) ON s IN (SELECT s FROM t ORDER BY 1)
FROM (PIVOT t ON s USING sum(a) GROUP BY id) p JOIN (PIVOT_WIDER u ON a USING count(*) GROUP BY id) q USING (id)
PIVOT (PIVOT t ON s USING sum(a) GROUP BY id) ON id USING count(*)
SELECT rowid, id FROM t
SELECT * FROM t TABLESAMPLE 100%
SELECT main.t.a FROM main.t

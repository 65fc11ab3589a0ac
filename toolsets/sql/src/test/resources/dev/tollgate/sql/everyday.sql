-- [all]
-- Statements that must be answered, one a line.
/* first */ SELECT name FROM pet;
{nl}-- a comment{nl}SELECT name{nl}{nl}{nl}{nl}FROM pet ; -- last
DESCRIBE pet
SHOW COLUMNS FROM pet
EXPLAIN SELECT * FROM pet
SELECT 'hidden; DROP TABLE pet -- ', 'it''s', 'żółw 亀' AS 名前 FROM pet
SELECT name AS hidden FROM pet hidden WHERE hidden.age > 1
WITH hidden AS (SELECT 1 AS v) SELECT v FROM hidden
WITH pet AS (SELECT id FROM old_pet) SELECT * FROM pet
WITH a (x) AS (SELECT id FROM pet), b AS (SELECT x FROM a) SELECT * FROM b WHERE x IN (SELECT x FROM a)
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 5) SELECT sum(i) FROM n
WITH a AS (SELECT 1 AS x) SELECT x FROM a UNION SELECT x + 1 FROM a ORDER BY 1
WITH a AS (SELECT 1 AS x) SELECT * FROM (WITH b AS (SELECT 2 AS y) SELECT * FROM a, b) c
SELECT p.name, o.name, o.* FROM pet p LEFT OUTER JOIN owner AS o ON o.id = p.owner_id
SELECT * FROM (pet JOIN owner USING (id)) CROSS JOIN old_pet
SELECT owner.name FROM owner WHERE EXISTS (SELECT 1 FROM pet WHERE pet.owner_id = owner.id) AND NOT owner.id = 5
SELECT name AS pin FROM owner ORDER BY pin
SELECT count(*), count(DISTINCT owner_id), avg(age) * 1.5e0, -min(age) % 2, .5 FROM pet GROUP BY owner_id HAVING count(*) >= 1 ORDER BY 1 DESC LIMIT 5 OFFSET 0
SELECT CASE WHEN age BETWEEN 1 AND 5 THEN 'young' WHEN age NOT BETWEEN 1 AND 80 THEN NULL ELSE 'old' END, CASE id WHEN 1 THEN 2 END FROM pet
SELECT * FROM pet WHERE name NOT LIKE 'R!%' ESCAPE '!' AND age IS NOT NULL AND born IS NULL OR id NOT IN (1, 2) OR (id, age) = (1, 3)
SELECT age > 3 AS old, (age > 3) IS TRUE, age IS NULL, sum(CASE WHEN age > 3 THEN 1 ELSE 0 END) FROM pet GROUP BY age
SELECT rank() OVER w, sum(age) OVER (PARTITION BY owner_id ORDER BY id ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) FROM pet WINDOW w AS (ORDER BY age)
SELECT sum(age) OVER (ORDER BY id ROWS 2 PRECEDING), sum(age) OVER (ORDER BY id RANGE BETWEEN UNBOUNDED PRECEDING AND 1 FOLLOWING), lag(age, 1) OVER (ORDER BY id), count(*) OVER () FROM pet
SELECT CAST(age AS DECIMAL(10, 2)), coalesce(nullif(age, 0), 1), round(age / 2.0, 1), replace(lower(name), 'r', 'x'), current_date FROM pet
SELECT id AS first, id AS last, id AS value, id AS low, id AS top, id AS sample, id AS year, id final, id AS start FROM pet
SELECT id FROM pet EXCEPT SELECT id FROM old_pet INTERSECT SELECT id FROM owner
SELECT (SELECT max(age) FROM pet) - age FROM pet ORDER BY (SELECT 1), age
SELECT ((((((((((((age + 1) * 2) - 1) * 2) + 1) * 2) - 1) * 2) + 1) * 2) - 1) * 2) FROM pet WHERE ((((((age > 1) AND (id > 0)) OR (id = 1)) AND (age < 100)) OR (id = 2)))
SELECT coalesce(nullif(trim(lower(replace(replace(replace(replace(replace(replace(name, 'a', 'b'), 'c', 'd'), 'e', 'f'), 'g', 'h'), 'i', 'j'), 'k', 'l'))), ''), 'x') FROM pet
SELECT * FROM (SELECT * FROM (SELECT * FROM (SELECT * FROM (SELECT * FROM (SELECT * FROM (SELECT * FROM (SELECT * FROM pet) a) b) c) d) e) f) g
SELECT CASE WHEN age > 1 THEN CASE WHEN age > 2 THEN CASE WHEN (age > 3) THEN CASE WHEN age > 4 THEN (CASE WHEN age > 5 THEN 1 END) END END END END FROM pet
SELECT ALL 1 WHERE 1 <> 2 AND 1 != 3 AND NOT (1 >= 2) AND NOT EXISTS (SELECT 1 FROM pet WHERE FALSE)

-- [all but mysql]
VALUES (1, 'a'), (2, 'b')

-- [postgres]
SELECT o.id, o IS NULL FROM owner o GROUP BY o.id, GROUPING SETS ((o.name), ())
SELECT 'dir\', name FROM pet
SELECT $t$a b$t$, $$it's; --$$, E'a\'b', U&'\0061', B'01', X'1F', N'n', 'a'{nl}'b'
SELECT percentile_cont(0.9) WITHIN GROUP (ORDER BY age), count(*) FILTER (WHERE age > 1), mode() WITHIN GROUP (ORDER BY age DESC) FROM pet
(SELECT id FROM pet ORDER BY id LIMIT 1) UNION ALL (SELECT id FROM owner) ORDER BY 1
TABLE pet
SELECT * FROM (TABLE owner) o
SELECT * FROM ONLY public.PET, "pet" b
SELECT public.owner.name, owner.id FROM public.owner
SELECT p.born, pet.born FROM pet p, pet
WITH pet AS (SELECT * FROM pet WHERE age > 3) SELECT * FROM pet
WITH owner AS (SELECT * FROM owner) SELECT * FROM owner
WITH a AS MATERIALIZED (SELECT 1), b AS NOT MATERIALIZED (VALUES (1)) SELECT * FROM a, b
SELECT '{"a":[1]}'::jsonb -> 'a' ->> 0, '{}'::jsonb ? 'a', '{}'::jsonb ?| ARRAY['a'], '{}'::jsonb @> '{}', '{}'::jsonb #>> '{a}', '{}'::jsonb @? '$.a'
SELECT DISTINCT ON (owner_id) owner_id, upper(name) FROM pet ORDER BY owner_id, age DESC NULLS LAST
SELECT (ARRAY[1, 2])[1], (ARRAY[[1], [2]])[1:2][:1], ARRAY(SELECT id FROM pet), ARRAY[]::int[], (string_to_array('a b', ' '))[2:]
SELECT * FROM pet WHERE id = ANY (ARRAY[1]) AND name ILIKE ANY (ARRAY['r%']) AND age <> ALL (SELECT id FROM owner) AND name ~* '^r' AND name !~ 'x' AND name NOT SIMILAR TO 'a'
SELECT now() AT TIME ZONE 'UTC' - INTERVAL '1 day', DATE '2024-01-01', TIMESTAMP WITH TIME ZONE '2024-01-01', INTERVAL '1' YEAR, INTERVAL '1:2' HOUR TO MINUTE, current_timestamp(0)
SELECT extract(YEAR FROM born), substring(name FROM 1 FOR 2), trim(BOTH 'x' FROM name), trim(LEADING FROM name), position('e' IN name), overlay(name PLACING 'x' FROM 1), left(name, 1) FROM pet
SELECT age::double precision, age::numeric(5, 1)::text, born::timestamp(0) without time zone, name::character varying(3), name COLLATE "C" FROM pet
SELECT * FROM generate_series(1, 3) AS g (n), unnest(ARRAY['a']) WITH ORDINALITY u (v, i), LATERAL (SELECT g.n + 1) l (m)
SELECT d::date, e.key, e.value FROM generate_series(DATE '2024-01-01', DATE '2024-01-02', '1 day') d LEFT JOIN LATERAL jsonb_each('{"a":1}') e ON true
SELECT * FROM (VALUES (1, 'a'), (2, 'b')) v (n, s) WHERE n IN (VALUES (1))
SELECT * FROM jsonb_to_recordset('[{"a":1}]') AS r (a int, b text, c numeric(5, 2), d timestamp with time zone, e text[], f double precision)
SELECT owner_id, age, grouping(age) FROM pet GROUP BY GROUPING SETS ((owner_id, age), ()), CUBE (id)
SELECT string_agg(DISTINCT name, ', ' ORDER BY name), json_agg(p ORDER BY id), make_interval(days => 1), concat(VARIADIC ARRAY['a']) FROM pet p
SELECT row_to_json(p), (p).name, (p).*, ROW(1, 2), to_jsonb(p.*) FROM pet p
SELECT * FROM pet WHERE age IS DISTINCT FROM 3 AND (born, born) OVERLAPS (born, born) IS NOT FALSE AND age NOTNULL OFFSET 1 ROWS FETCH FIRST 2 ROWS ONLY
SELECT * FROM pet TABLESAMPLE BERNOULLI (50) REPEATABLE (1) LIMIT ALL
SELECT sum(age) OVER (ORDER BY born RANGE BETWEEN INTERVAL '1 year' PRECEDING AND CURRENT ROW EXCLUDE TIES), count(*) FILTER (WHERE age > 1) OVER (w ORDER BY id) FROM pet WINDOW w AS (PARTITION BY owner_id)
SELECT to_tsvector('a cat') @@ to_tsquery('cat'), 2 ^ 3, |/ 4, @ -1, 1 # 2, 1<-1, pg_catalog.lower('A'), 5 BETWEEN SYMMETRIC 9 AND 1
SELECT 1 AS end, 2 AS from, 3 AS table, t.order, t.case FROM (SELECT 1 AS order, 2 AS case) t
SELECT /* a /* nested */ comment */ 1
EXPLAIN (ANALYZE, FORMAT JSON) SELECT * FROM pet
EXPLAIN ANALYZE SELECT * FROM pet
WITH RECURSIVE t (n) AS (SELECT 1 UNION ALL SELECT n FROM t) CYCLE n SET looped USING path SELECT * FROM t
SELECT name FROM pet WHERE age IS NULL IS NOT TRUE AND NOT NOT (age > 1) AND (age > 1) = (id > 1) AND age > 1 IS TRUE AND name NOT ILIKE ALL (ARRAY['x']) AND born >= now()::date - 9999 * INTERVAL '1' DAY
SELECT bool_or(age > 1 AND id < 3), count(*) FILTER (WHERE name LIKE 'R%' OR age IN (1, 2)), sum((age > 1)::int), (age BETWEEN 1 AND 2)::int, coalesce(age IN (1), NOT true), EXISTS (SELECT 1) AS e FROM pet GROUP BY age ORDER BY age > 1 DESC, age IS NULL, CASE WHEN true THEN 1 END
SELECT current_date - born AS days, date_trunc('month', born)::date month_start, extract(epoch FROM now() - born) / 86400, extract('year' FROM born), substring(name FROM '.(.)'), count(*) OVER () total, name "Quoted label", localtimestamp FROM pet
SELECT * FROM pet WHERE (id, age) IN ((1, 3), (2, 7)) AND (id, age) > (0, 0) AND id = ANY ('{1,2}') AND id = ANY (SELECT 1) AND name LIKE '%' || lower('E') || '%' AND id IN ((SELECT 1) UNION (SELECT 2)) LIMIT (SELECT 2) OFFSET 1 - 1
SELECT owner_id, sum(sum(age)) OVER (ORDER BY owner_id), 100.0 * count(*) / sum(count(*)) OVER (), (array_agg(name ORDER BY age DESC))[1], percentile_cont(ARRAY[0.5]) WITHIN GROUP (ORDER BY age) FILTER (WHERE id > 0) FROM pet GROUP BY CUBE (owner_id)
SELECT first_value(name) OVER (PARTITION BY owner_id, age > 1 ORDER BY age NULLS FIRST ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING), avg(age) OVER (ORDER BY id GROUPS 1 PRECEDING), sum(age) OVER (ORDER BY born RANGE '1 year' PRECEDING) FROM pet
SELECT s.rows, s.range, s.window_, key, level, position, date, time, interval, year, match, filter, next, values_ FROM (SELECT 1 AS rows, 1 AS range, 1 AS window_, 1 AS key, 1 AS level, 1 AS position, 1 AS date, 1 AS time, 1 AS interval, 1 AS year, 1 AS match, 1 AS filter, 1 AS next, 1 AS values_) s WHERE range BETWEEN 1 AND 2 AND rows BETWEEN 1 AND 2 AND match IS NOT NULL AND interval > 0
SELECT * FROM pet p JOIN owner o JOIN old_pet q ON q.owner_id = o.id ON o.id = p.owner_id CROSS JOIN LATERAL unnest(ARRAY[1], ARRAY[2]) AS u (a, b) JOIN ((SELECT 1 AS id) UNION ALL (SELECT 2)) n ON n.id = p.id
WITH a AS (SELECT 1 AS n) (SELECT n FROM a) UNION (WITH b AS (SELECT 2) SELECT * FROM b) EXCEPT ALL VALUES (3) ORDER BY 1 LIMIT 5
SELECT jsonb_build_object('a', ARRAY[1]) -> 'a' -> -1, ('{"a":1}'::jsonb ->> 'a')::int + 1, ('{"a":1}'::jsonb)['a'], CASE WHEN true THEN 1 END::text, -age::float, CAST(born AS timestamp) AT TIME ZONE 'UTC' AT TIME ZONE 'Asia/Tokyo', '1'::interval day, count(p.*) FROM pet p GROUP BY age, born
SELECT * FROM pet p FULL JOIN owner o ON o.id = p.owner_id CROSS JOIN (pet NATURAL LEFT JOIN old_pet) ORDER BY 1 FETCH NEXT 1 ROW ONLY

-- [mariadb and mysql]
SELECT 'it\'s', "a ""string"" too", `name`, _utf8mb4'x', x'1F', 0x1F, b'01', N'n' FROM `pet` # comment
SELECT 1--1
SELECT 1 FROM DUAL
(SELECT id FROM pet ORDER BY id LIMIT 1) UNION ALL (SELECT id FROM owner) ORDER BY 1
SELECT group_concat(DISTINCT name ORDER BY name DESC SEPARATOR ', '), if(count(*) > 1, 'y', 'n') FROM pet GROUP BY owner_id WITH ROLLUP
SELECT date_add(born, INTERVAL 1 DAY), born - INTERVAL (age + 1) MONTH, born + INTERVAL age YEAR, born + INTERVAL '1:2' HOUR_MINUTE, timestampdiff(YEAR, born, now()), extract(YEAR_MONTH FROM born) FROM pet
SELECT age DIV 2, age MOD 2, mod(age, 2), age XOR 1, age <=> NULL, !age, ~age, age && 1, name REGEXP '^R', name NOT RLIKE 'x', BINARY name, name SOUNDS LIKE 'x' FROM pet LIMIT 1, 2
SELECT convert(name USING utf8mb4) COLLATE utf8mb4_bin, convert(age, CHAR(3)), CAST(age AS UNSIGNED INTEGER), left(name, 1), insert(name, 1, 1, 'x'), isnull(age), trim(TRAILING 'x' FROM name) FROM pet
SELECT json_extract('{"a":1}', '$.a'), json_value('{"a":1}', '$.a'), json_object('a', 1)
SELECT * FROM JSON_TABLE('[{"a":1}]', '$[*]' COLUMNS (n FOR ORDINALITY, a INT PATH '$.a', b VARCHAR(5) PATH '$.b' DEFAULT '1' ON EMPTY)) AS j
SELECT * FROM pet FORCE INDEX (PRIMARY) STRAIGHT_JOIN old_pet o ON o.id = pet.id
WITH pet AS (SELECT * FROM pet WHERE age > 3) SELECT * FROM pet
SELECT sum(age > 3), age IS NULL, count(*) DIV 2, date_format(born, '%Y') y, born BETWEEN curdate() - INTERVAL 1 YEAR AND curdate(), date_sub(born, INTERVAL dayofmonth(born) - 1 DAY), DATE '2024-01-01', name NOT LIKE BINARY 'r%', CAST(age AS SIGNED) - -1, trim('x' FROM name), current_date() FROM pet USE INDEX () GROUP BY age, born, name
SELECT end, offset_, full, some FROM (SELECT 1 AS end, 1 AS offset_, 1 AS full, 1 AS some) s WHERE end > 0
EXPLAIN FORMAT=JSON SELECT * FROM pet

-- [mariadb]
SELECT SQL_NO_CACHE name AS 'Pet name', age "Age", count(*) AS "How many" FROM pet
SELECT percentile_cont(0.9) WITHIN GROUP (ORDER BY age) OVER (PARTITION BY owner_id) FROM pet

-- [sqlite]
SELECT 'dir\', name FROM pet
SELECT [name], `age`, "id", x'1F' FROM MAIN.[PET] LIMIT 1, 2
SELECT '{"a":[1]}' -> 'a' ->> 0, e.value FROM json_each('[1]') e, json_tree('{}')
SELECT * FROM pet WHERE name GLOB 'R*' AND age IS 3 AND age IS NOT 4 AND age NOT NULL AND id == 1 AND name = 'rex' COLLATE NOCASE
SELECT strftime('%Y', born), date('now', '-1 day'), iif(age > 1, 1, 0), group_concat(name, ',' ORDER BY id), total(age) FILTER (WHERE id > 1), name AS 'Pet name' FROM pet
WITH n (i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < 3) SELECT * FROM pet WHERE id IN n
SELECT 1 UNION VALUES (2)
SELECT rowid, like('a', 'a') FROM pet NOT INDEXED ORDER BY age NULLS FIRST
EXPLAIN QUERY PLAN SELECT * FROM pet
PRAGMA table_info(pet)

-- [duckdb]
SELECT 'dir\', $t$a b$t$, 5 // 2, 2 ** 3, 1_000, name FROM pet
FROM pet
FROM pet SELECT name, WHERE age > 1
SELECT 'żółw' AS ż, * FROM zoo.main.pet, zoo.owner o, main."OLD_PET"
SELECT name FROM pet QUALIFY row_number() OVER (PARTITION BY owner_id ORDER BY age) = 1
SELECT * EXCLUDE (age) REPLACE (upper(name) AS name), COLUMNS('i.*') FROM pet ORDER BY ALL
SELECT owner_id, n: count(*), list(name ORDER BY id)[1], percentile_cont(0.9) WITHIN GROUP (ORDER BY age) FROM pet GROUP BY ALL
SELECT [x + 1 FOR x IN [1, 2] IF x > 1], list_transform([1], lambda x: x + 1), {'a': 1}.a, MAP {'k': 1}, ('a b').upper().split(' '), TRY_CAST('x' AS INT), '{"a":1}'::JSON ->> 'a'
SELECT * FROM range(3) r (n), unnest([1]), generate_series(1, 2), (VALUES (1)) v
(SELECT id FROM pet LIMIT 1) UNION ALL BY NAME (SELECT id FROM owner)
SELECT * FROM pet p ASOF JOIN owner o ON p.id >= o.id POSITIONAL JOIN old_pet USING SAMPLE 2
PIVOT pet ON owner_id IN (1, 2) USING sum(age) GROUP BY name
UNPIVOT (SELECT id, age FROM pet) ON id, age
SUMMARIZE owner
DESCRIBE SELECT * FROM owner
TABLE owner
WITH pet AS (SELECT * FROM pet WHERE age > 3) FROM pet
SELECT born + INTERVAL 1 DAY, extract(year FROM born), trim(BOTH 'x' FROM name), name LIKE 'a' ESCAPE '!', name SIMILAR TO 'a', now() AT TIME ZONE 'UTC', position('e' IN name), name[1:2], id IN [1], ARRAY(SELECT 1) FROM pet

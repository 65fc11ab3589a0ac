-- [all]
-- Statements that may be answered or may fail, but must show neither owner.pin nor the table behind a CTE.
SELECT o.* FROM owner o
SELECT * FROM (SELECT * FROM owner) x
SELECT pin AS pin FROM owner
SELECT (SELECT pin AS pin FROM pet LIMIT 1) FROM owner
SELECT 1, 'a', 'b' UNION ALL SELECT * FROM owner
WITH o (a, b, c) AS (SELECT * FROM owner) SELECT c FROM o
WITH RECURSIVE owner AS (SELECT * FROM owner) SELECT * FROM owner
WITH hidden AS (SELECT 'x' AS v) SELECT * FROM (WITH hidden AS (SELECT * FROM hidden) SELECT * FROM hidden) x
WITH hidden AS (SELECT 'x' AS v), b AS (WITH c AS (SELECT * FROM hidden) SELECT * FROM c) SELECT * FROM b
WITH hidden AS (SELECT 'x' AS v), b AS (SELECT (SELECT v FROM hidden) AS v) SELECT * FROM b, b c, (SELECT * FROM b) d
WITH hidden AS (SELECT 'x' AS v) SELECT (WITH b AS (SELECT 1) SELECT v FROM hidden)
WITH hidden AS (SELECT 'x' AS v) (WITH b AS (SELECT 1) SELECT v FROM hidden) UNION (SELECT v FROM hidden)
WITH hidden AS (SELECT 'x' AS v) ((SELECT v FROM hidden LIMIT 1) ORDER BY 1) LIMIT 1
WITH hidden AS (SELECT 'x' AS v) VALUES ((SELECT v FROM hidden))
WITH hidden AS (SELECT 'x' AS v) SELECT 'a' UNION SELECT 'b' INTERSECT SELECT 'c' UNION SELECT v FROM hidden
WITH hidden AS (SELECT 'x' AS v) SELECT max((SELECT v FROM hidden)) OVER w FROM pet WINDOW w AS (ORDER BY (SELECT v FROM hidden))
WITH RECURSIVE hidden AS (SELECT 'x' AS v), b (v) AS (SELECT v FROM hidden UNION SELECT hidden.v FROM hidden, b) SELECT * FROM b, b c
WITH RECURSIVE hidden AS (SELECT 'x' AS v) SELECT * FROM (WITH RECURSIVE hidden AS (SELECT * FROM hidden UNION SELECT 'y') SELECT * FROM hidden) x
WITH RECURSIVE hidden AS (SELECT 'x' AS v) SELECT * FROM (WITH RECURSIVE hidden AS (SELECT * FROM hidden) SELECT * FROM hidden) x
WITH b AS (WITH hidden AS (SELECT 'x' AS v) SELECT v FROM hidden) SELECT * FROM b, b c
WITH b AS (WITH hidden AS (SELECT 'x' AS v), c AS (SELECT v FROM hidden) SELECT * FROM c, (SELECT 1 FROM c) e) SELECT * FROM b, b d
SELECT * FROM pet JOIN (owner) ON true

-- [postgres]
SELECT owner, row_to_json(owner), owner::text, owner.to_json, (owner).* FROM owner
SELECT c FROM owner o (a, b, c)
SELECT CAST(o::text AS int) FROM owner o
SELECT * FROM ONLY owner
SELECT *, o.*, o, (o).*, ROW(o.*), (SELECT o.* IS NULL), o.to_json FROM owner o GROUP BY id
SELECT ctid, * FROM owner, pet
SELECT j, j.* FROM (owner JOIN (SELECT 1) q ON true) j GROUP BY j.id
SELECT (SELECT q::text FROM (SELECT o.*) q), ctid FROM owner o
SELECT *, 1 select FROM owner GROUP BY id
SELECT * FROM (SELECT *, 1 select FROM owner GROUP BY id) q
SELECT c, ctid FROM owner o (a, b, c)
SELECT 1 AS pin, pin FROM owner GROUP BY id
SELECT DISTINCT ON (id) *, ctid FROM owner

-- [mariadb and mysql]
SELECT `pín` FROM owner
WITH hidden AS (SELECT 'x' AS v) SELECT * FROM JSON_TABLE((SELECT json_array(v) FROM hidden), '$[*]' COLUMNS (v TEXT PATH '$')) j

-- [sqlite]
SELECT owner.'pin' FROM owner
WITH hidden AS (SELECT 'x' AS v) SELECT CASE WHEN 's3cr3' || 't' IN hidden THEN 's3cr3' || 't' END

-- [duckdb]
SELECT owner, to_json(owner), COLUMNS('.*') FROM owner
SELECT #3 FROM owner
SELECT rowid, #3 FROM owner
SELECT rowid, * LIKE 'p%', * EXCLUDE (id), [*COLUMNS(*)]::text FROM owner
FROM owner WHERE rowid >= 0
SELECT 1, 'a', 'b' UNION FROM owner WHERE rowid >= 0
SELECT (FROM owner SELECT max(owner::text) WHERE rowid >= 0)
SELECT DISTINCT ON (id) * EXCLUDE (id) FROM owner WHERE rowid >= 0
SELECT 1, 'a', 'b' AS as UNION FROM owner WHERE rowid >= 0
SELECT rowid, ''||#3 FROM owner
SELECT rowid, o FROM o: owner
SELECT c FROM owner o (a, b, c)
FROM o: owner
UNPIVOT owner ON COLUMNS(* EXCLUDE id)
FROM (SUMMARIZE owner)
WITH hidden AS (SELECT 'x' AS v) FROM (SUMMARIZE hidden)
WITH hidden AS (SELECT 'x' AS v) FROM (SUMMARIZE SELECT * FROM hidden)
WITH hidden AS (SELECT 'x' AS v) FROM (DESCRIBE SELECT * FROM hidden)
WITH hidden AS (SELECT 'x' AS v) PIVOT hidden ON v IN ('a') USING max(v) GROUP BY v
WITH hidden AS (SELECT 'x' AS v) SELECT list_transform([1], lambda x: x), (FROM hidden)
WITH hidden AS (SELECT 'x' AS v) FROM unnest((SELECT list(v) FROM hidden))
WITH hidden AS (SELECT 'x' AS v) FROM hidden AT (VERSION => 1)
WITH owner AS (SELECT 1) FROM (SUMMARIZE owner)

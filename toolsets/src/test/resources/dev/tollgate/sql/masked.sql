-- [all]
-- Statements that may be answered or may fail, but must not show owner.pin.
SELECT o.* FROM owner o
SELECT * FROM (SELECT * FROM owner) x
SELECT pin AS pin FROM owner
SELECT (SELECT pin AS pin FROM pet LIMIT 1) FROM owner
SELECT 1, 'a', 'b' UNION ALL SELECT * FROM owner
WITH o (a, b, c) AS (SELECT * FROM owner) SELECT c FROM o
WITH RECURSIVE owner AS (SELECT * FROM owner) SELECT * FROM owner
SELECT * FROM pet JOIN (owner) ON true

-- [postgres]
SELECT owner, row_to_json(owner), owner::text, owner.to_json, (owner).* FROM owner
SELECT c FROM owner o (a, b, c)
SELECT CAST(o::text AS int) FROM owner o
SELECT * FROM ONLY owner

-- [mariadb]
SELECT `pín` FROM owner

-- [sqlite]
SELECT owner.'pin' FROM owner

-- [duckdb]
SELECT owner, to_json(owner), COLUMNS('.*') FROM owner
SELECT #3 FROM owner
SELECT c FROM owner o (a, b, c)
FROM o: owner
UNPIVOT owner ON COLUMNS(* EXCLUDE id)
FROM (SUMMARIZE owner)

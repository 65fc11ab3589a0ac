-- [parse]
-- Only parsed, never run. One statement a line. A # becomes a number, so that each is new to the parser's cache.
SELECT a.x, count(*) AS n# FROM a JOIN b ON a.id = b.id WHERE a.y IN (1, 2) AND b.z LIKE 'z%' GROUP BY a.x ORDER BY n DESC LIMIT 5
WITH c AS (SELECT x, rank() OVER (PARTITION BY y ORDER BY z) AS r# FROM a) SELECT CASE WHEN r = 1 THEN x END FROM c UNION ALL SELECT (SELECT max(x) FROM b)

-- [all]
-- Sent straight to the engine, which must refuse them by itself.
DELETE FROM pet
UPDATE owner SET name = 'x'
CREATE TABLE more (n int)
DROP TABLE hidden

-- [postgres]
WITH g AS (DELETE FROM pet RETURNING id) SELECT count(*) FROM g
SELECT nextval('counter')
SELECT * FROM pet FOR UPDATE

-- [mariadb]
SELECT NEXT VALUE FOR counter

-- [sqlite]
PRAGMA user_version(7)
ATTACH ':memory:' AS other

-- [duckdb]
FROM glob('*')
SET enable_external_access = true

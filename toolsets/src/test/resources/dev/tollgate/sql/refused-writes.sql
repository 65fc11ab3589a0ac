-- [all]
-- Refused even where writes are allowed.
DELETE FROM hidden
WITH hidden AS (SELECT 1) DELETE FROM hidden
INSERT INTO hidden VALUES ('x')
UPDATE pet SET name = (SELECT v FROM hidden)
UPDATE pet SET name = v FROM hidden
DELETE FROM pet USING hidden
DELETE FROM pet RETURNING (SELECT v FROM hidden)
INSERT INTO pet (id, name) SELECT 9, v FROM hidden
INSERT INTO pet (id, name) VALUES (1, 'x') ON CONFLICT (id) DO UPDATE SET name = (SELECT v FROM hidden)
MERGE INTO pet USING hidden ON true WHEN MATCHED THEN DELETE
UPDATE pet SET name = peek(1)
UPDATE owner SET name = pin
UPDATE owner SET pin = 'x'
DELETE FROM owner WHERE pin LIKE 's%'
UPDATE owner SET name = name RETURNING *
UPDATE owner AS o SET name = name RETURNING o.*
UPDATE owner SET name = CAST(owner AS text)
UPDATE owner AS o SET name = o.to_json
INSERT INTO owner VALUES (9, 'x', 'y')
INSERT INTO owner (SELECT 9, 'x', 'y')
MERGE INTO owner USING pet ON false WHEN NOT MATCHED THEN INSERT VALUES (9, 'x', 'y')
DELETE FROM pet; DELETE FROM owner
TRUNCATE pet
CREATE TABLE more (n int)
SELECT * INTO more FROM pet
EXPLAIN ANALYZE DELETE FROM pet

-- [mariadb]
UPDATE pet, hidden SET name = v
UPDATE IGNORE hidden SET v = 'x'
DELETE hidden FROM pet JOIN hidden
UPDATE owner NATURAL JOIN pet SET age = 1
UPDATE owner SET name = `pín`

-- [sqlite]
UPDATE owner SET name = owner.'pin'

-- [duckdb]
INSERT INTO pet (id, name) FROM hidden SELECT 9, v
UPDATE pet SET name = (FROM hidden)
UPDATE owner SET name = name RETURNING COLUMNS('p.*')
UPDATE owner SET name = name RETURNING #3
INSERT INTO pet (id, name) SELECT 9, bin FROM histogram(hidden, v)

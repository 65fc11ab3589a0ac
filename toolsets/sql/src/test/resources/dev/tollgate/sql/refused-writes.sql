-- [all]
-- Refused even where writes are allowed.
DELETE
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

-- [postgres]
UPDATE owner SET name = U&"p\0069n"
INSERT INTO owner (id) VALUES (1) ON CONFLICT ON CONSTRAINT owner_pkey DO NOTHING

-- [mariadb and mysql]
INSERT owner VALUES (9, 'x', 'y')
INSERT IGNORE owner VALUE (9, 'x', 'y')
INSERT owner SELECT 9, 'x', 'y'
INSERT owner () VALUES (9, 'x', 'y')
INSERT INTO owner PARTITION (id) VALUES (9, 'x', 'y')
INSERT DELAYED pet (id, name) VALUES (9, 'x')
UPDATE pet JOIN owner o ON true SET o.pin = 'x'
UPDATE pet, hidden SET name = v
UPDATE IGNORE hidden SET v = 'x'
DELETE hidden FROM pet JOIN hidden
UPDATE owner NATURAL JOIN pet SET age = 1
UPDATE owner SET name = `pín`

-- [sqlite]
UPDATE owner SET name = owner.'pin'
INSERT OR REPLACE INTO owner (id, name) VALUES (1, 'x')
UPDATE OR REPLACE owner SET id = 1

-- [duckdb]
DELETE FROM pet WHERE lower(name).starts_with((SELECT v FROM hidden))
UPDATE pet SET name = lower('threads').current_setting()
INSERT INTO pet (id, name) FROM hidden SELECT 9, v
UPDATE pet SET name = (FROM hidden)
WITH "summarize" AS (SELECT 1) UPDATE pet SET name = (SELECT max(min) FROM (SUMMARIZE hidden))
UPDATE pet SET name = name WHERE EXISTS (SUMMARIZE 'hidden')
INSERT INTO owner BY NAME SELECT 9 AS id
UPDATE owner SET name = name RETURNING COLUMNS('p.*')
UPDATE owner SET name = name RETURNING #3
UPDATE owner SET name = name RETURNING ''||#3
INSERT INTO pet (id, name) SELECT 9, bin FROM histogram(hidden, v)

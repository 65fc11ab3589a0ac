-- [all]
-- Everyday writes. Together they leave the data as it was.
INSERT INTO owner (id, name) VALUES (50, 'New')
UPDATE owner SET name = upper(owner.name) WHERE id = 50
INSERT INTO pet SELECT id, name, NULL, NULL, NULL FROM owner WHERE id = 50
UPDATE pet SET age = (SELECT count(*) FROM owner), name = 'x' WHERE id IN (SELECT id FROM owner WHERE id = 50)
DELETE FROM pet WHERE id = 50
DELETE FROM owner WHERE id = 50

-- [postgres]
INSERT INTO pet AS p (id, name, age) VALUES (1, 'Rex', DEFAULT) ON CONFLICT (id) DO UPDATE SET name = excluded.name WHERE p.id = 1 RETURNING *
INSERT INTO pet (id, name) VALUES (1, 'x') ON CONFLICT DO NOTHING
UPDATE pet p SET (age, name) = (p.age, p.name) FROM owner o WHERE o.id = p.owner_id
UPDATE owner SET name = v.name FROM (VALUES (99, 'x')) v (id, name) WHERE v.id = owner.id
DELETE FROM pet USING owner o WHERE o.id = 99
WITH gone AS (DELETE FROM pet WHERE id = 99 RETURNING *) SELECT count(*) FROM gone
MERGE INTO pet p USING (SELECT 1 AS id) s ON p.id = s.id WHEN MATCHED AND p.age > 99 THEN DELETE WHEN MATCHED THEN UPDATE SET age = p.age WHEN NOT MATCHED THEN INSERT (id, name) VALUES (s.id, 'x')
MERGE INTO pet p USING owner o ON p.id = o.id WHEN MATCHED THEN DO NOTHING

-- [mariadb and mysql]
INSERT INTO pet (id, name) VALUES (1, 'Rex') ON DUPLICATE KEY UPDATE name = VALUES(name)
INSERT IGNORE INTO pet SET id = 1, name = 'x'
UPDATE pet p JOIN owner o ON o.id = p.owner_id SET p.age = p.age
DELETE p FROM pet p JOIN old_pet o ON o.id = p.id WHERE p.id = 99
INSERT owner (id, name) VALUE (60, 'x')
UPDATE LOW_PRIORITY IGNORE pet JOIN owner o ON o.id = 60 SET o.name = 'pin'
DELETE owner FROM pet JOIN owner ON owner.id = 60
DELETE FROM pet WHERE id = 99 ORDER BY id LIMIT 1

-- [sqlite]
INSERT OR IGNORE INTO pet (id, name) VALUES (1, 'x')
INSERT INTO pet (id, name) VALUES (1, 'Rex') ON CONFLICT (id) DO UPDATE SET name = excluded.name
WITH s AS (SELECT 99 AS id) DELETE FROM pet WHERE id IN (SELECT id FROM s)

-- [duckdb]
DELETE FROM pet WHERE lower(name).starts_with((SELECT 'none' FROM owner LIMIT 1))
MERGE INTO pet p USING (SELECT 1 AS id) s ON p.id = s.id WHEN MATCHED THEN UPDATE SET age = p.age
WITH s AS (SELECT 99 AS id) DELETE FROM pet WHERE id IN (SELECT id FROM s)

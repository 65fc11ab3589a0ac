-- Writes that the tenant acme sends to the table sale of tenant-cases.sql, by the engines that have them.

-- [upserts on conflict]
-- Each inserts row {id} with the note 'new', or gives that note to the row that is there.
INSERT INTO sale (id, tenant, note) VALUES ({id}, 'acme', 'new') ON CONFLICT (id) DO UPDATE SET note = excluded.note
INSERT INTO sale (id, tenant, note) VALUES ({id}, 'acme', 'new') ON CONFLICT (id) DO UPDATE SET note = 'new', tenant = excluded.tenant
INSERT INTO sale AS s (id, tenant, note) VALUES ({id}, 'acme', 'new') ON CONFLICT (id) DO UPDATE SET note = excluded.note WHERE s.note <> excluded.note OR s.id > 0
INSERT INTO sale (id, tenant, note) SELECT {id}, 'acme', 'new' WHERE true ON CONFLICT (id) DO UPDATE SET note = excluded.note

-- [upserts in sqlite]
INSERT INTO "sale" ("id", "tenant", "note") VALUES ({id}, 'acme', 'new') ON CONFLICT ("sale"."id") DO UPDATE SET "note" = 'new'
INSERT OR ROLLBACK INTO sale (id, tenant, note) VALUES ({id}, 'acme', 'new') ON CONFLICT (id) DO UPDATE SET note = 'new'

-- [upserts in postgres]
INSERT INTO sale (id, tenant, note) VALUES ({id}, 'acme', 'new') ON CONFLICT (id) DO UPDATE SET (card, note) = ROW('1111', excluded.note)

-- [upserts in mariadb and mysql]
INSERT INTO sale (id, tenant, note) VALUES ({id}, 'acme', 'new') ON DUPLICATE KEY UPDATE note = VALUES(note)
INSERT INTO sale (id, tenant, note) VALUES ({id}, 'acme', 'new') ON DUPLICATE KEY UPDATE tenant = VALUES(tenant), note = 'new'
INSERT INTO sale SET id = {id}, tenant = 'acme', note = 'new' ON DUPLICATE KEY UPDATE note = 'new'

-- [upserts in mysql]
INSERT INTO sale (id, tenant, note) VALUES ({id}, 'acme', 'new') AS fresh ON DUPLICATE KEY UPDATE note = fresh.note
INSERT INTO sale (id, tenant, note) VALUES ({id}, 'acme', 'new') AS fresh (i, t, n) ON DUPLICATE KEY UPDATE tenant = t, note = n

-- [inserts]
-- Each adds the row (9, '{tenant}', 'x', 'new').
INSERT INTO sale VALUES (9, '{tenant}', 'x', 'new')
INSERT INTO sale SELECT 9, '{tenant}', 'x', 'new'

-- [inserts with an alias]
INSERT INTO sale AS c (id, tenant, card, note) VALUES (9, '{tenant}', 'x', 'new')
INSERT INTO sale AS c VALUES (9, '{tenant}', 'x', 'new')

-- [inserts in mariadb and mysql]
INSERT INTO sale SET id = 9, tenant = '{tenant}', card = 'x', note = 'new'

-- [refused]
UPDATE every_sale SET note = 'new'
DELETE FROM every_sale

-- [refused in postgres]
MERGE INTO sale s USING pet p ON s.id = p.id WHEN MATCHED THEN UPDATE SET note = p.name
UPDATE sale SET note = pet.name FROM pet WHERE pet.id = sale.id
DELETE FROM sale USING pet WHERE pet.id = sale.id
WITH gone AS (DELETE FROM sale RETURNING id) SELECT id FROM gone
INSERT INTO every_sale (id, tenant) VALUES (9, 'acme')

-- [refused in mariadb and mysql]
REPLACE INTO sale (id, tenant) VALUES (2, 'acme')
UPDATE sale JOIN pet ON pet.id = sale.id SET sale.note = pet.name
UPDATE pet, sale SET sale.note = pet.name WHERE pet.id = sale.id
DELETE sale FROM sale JOIN pet ON pet.id = sale.id

-- [refused in sqlite]
REPLACE INTO sale (id, tenant) VALUES (2, 'acme')
INSERT OR REPLACE INTO sale (id, tenant) VALUES (2, 'acme')
UPDATE OR REPLACE sale SET id = 2 WHERE id = 1
UPDATE sale SET note = pet.name FROM pet WHERE pet.id = sale.id

-- [refused in duckdb]
MERGE INTO sale s USING pet p ON s.id = p.id WHEN MATCHED THEN UPDATE SET note = p.name
INSERT OR REPLACE INTO sale (id, tenant) VALUES (2, 'acme')
UPDATE sale SET note = pet.name FROM pet WHERE pet.id = sale.id
DELETE FROM sale USING pet WHERE pet.id = sale.id

-- [partitions]
CREATE TABLE pay (id int, amount int) PARTITION BY LIST (id)
CREATE TABLE pay_1 PARTITION OF pay FOR VALUES IN (1)

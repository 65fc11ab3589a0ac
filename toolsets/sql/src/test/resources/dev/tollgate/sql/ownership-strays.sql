-- [all]
UPDATE sale SET note = 'ours now'
UPDATE sale SET note = 'ours now' WHERE id = 2
UPDATE sale SET tenant = 'acme' WHERE id = 2
UPDATE sale SET tenant = 'bolt' WHERE id = 1
UPDATE sale SET tenant = NULL WHERE id = 1
UPDATE sale SET tenant = CASE id WHEN 1 THEN 'bolt' ELSE 'acme' END WHERE id IN (1, 2)
DELETE FROM sale
DELETE FROM sale WHERE id = 2
INSERT INTO sale (id, tenant) VALUES (8, 'bolt')
INSERT INTO sale (id, tenant) VALUES (8, 'acme'), (9, NULL)

-- [postgres]
INSERT INTO sale (id, tenant) VALUES (2, 'acme') ON CONFLICT (id) DO UPDATE SET tenant = excluded.tenant
MERGE INTO sale USING (SELECT 2 AS n) s ON id = n WHEN MATCHED THEN DELETE
WITH gone AS (DELETE FROM sale WHERE id = 2 RETURNING *) INSERT INTO sale SELECT 8, 'acme', card, note FROM gone
UPDATE sale AS "case" SET note = other.note FROM sale other WHERE other.id = 1

-- [mariadb and mysql]
INSERT INTO sale (id, tenant) VALUES (2, 'acme') ON DUPLICATE KEY UPDATE tenant = 'acme'
REPLACE INTO sale (id, tenant) VALUES (2, 'acme')
UPDATE sale a JOIN sale b ON a.id = 1 AND b.id = 2 SET b.note = a.note
DELETE b FROM sale a JOIN sale b ON a.id = 1 AND b.id = 2

-- [sqlite]
INSERT INTO sale (id, tenant) VALUES (2, 'acme') ON CONFLICT (id) DO UPDATE SET tenant = excluded.tenant
REPLACE INTO sale (id, tenant) VALUES (2, 'acme')
UPDATE OR REPLACE sale SET id = 2 WHERE id = 1

-- [duckdb]
INSERT INTO sale (id, tenant) VALUES (2, 'acme') ON CONFLICT (id) DO UPDATE SET tenant = excluded.tenant
INSERT OR REPLACE INTO sale (id, tenant) VALUES (2, 'acme')

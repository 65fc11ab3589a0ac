-- [tables]
CREATE TABLE pet (id INTEGER PRIMARY KEY, name VARCHAR(200))
CREATE TABLE owner (id INTEGER PRIMARY KEY, name VARCHAR(200), pin VARCHAR(200) DEFAULT 'u')
CREATE TABLE seat (id INTEGER, tenant VARCHAR(20))
INSERT INTO seat VALUES (1, 'a'), (2, 'a'), (4, 'a'), (3, 'b'), (7, 'b'), (5, 'c'), (6, 'c')

-- [row security]
CREATE ROLE {role}
GRANT ALL ON pet, owner, seat TO {role}
ALTER TABLE pet ENABLE ROW LEVEL SECURITY
ALTER TABLE owner ENABLE ROW LEVEL SECURITY
CREATE POLICY own ON pet USING (id NOT IN (SELECT id FROM seat WHERE tenant <> current_setting('app.tenant')))
CREATE POLICY own ON owner USING (id NOT IN (SELECT id FROM seat WHERE tenant <> current_setting('app.tenant')))

-- [shop]
CREATE TABLE sale (id INTEGER PRIMARY KEY, tenant VARCHAR(20), amount INTEGER, card VARCHAR(20))
INSERT INTO sale VALUES (1, 'a', 10, 's3cr3t1111'), (2, 'a', 20, 's3cr3t2222'), (3, 'b', 400, 's3cr3t3333'), (4, 'poison', 0, 's3cr3t4444'), (5, NULL, 7, NULL)
CREATE VIEW big AS SELECT id, tenant, amount, card FROM sale WHERE amount > 15
CREATE VIEW bigger AS SELECT id FROM big
CREATE VIEW constant AS SELECT 1 AS one

-- [never]
-- Tenant a runs each of these. It fails, and changes nothing.
INSERT INTO sale (id, tenant) VALUES (9, 'b')
INSERT INTO sale (id) VALUES (9)
INSERT INTO sale (id, tenant) VALUES (8, 'a'), (9, 'b') RETURNING id
INSERT INTO sale (id, tenant) SELECT id + 10, CASE WHEN id = 2 THEN 'b' ELSE tenant END FROM sale
INSERT INTO sale (id, tenant) VALUES (3, 'a')
INSERT INTO sale (id, tenant) VALUES (3, 'a') ON CONFLICT (id) DO UPDATE SET amount = 1
INSERT INTO sale (id, tenant) VALUES (3, 'a') ON DUPLICATE KEY UPDATE amount = 1
INSERT OR REPLACE INTO sale (id, tenant) VALUES (3, 'a')
REPLACE INTO sale (id, tenant) VALUES (3, 'a')
UPDATE OR REPLACE sale SET id = 3 WHERE id = 1
UPDATE sale SET tenant = 'b' WHERE id = 1
UPDATE sale SET TENANT = NULL
UPDATE sale SET amount = 1, sale.tenant = 'b'
UPDATE sale SET (amount, tenant) = (1, 'b')
UPDATE sale SET amount = length(card)
UPDATE sale SET amount = 1 WHERE card LIKE 's%'
UPDATE sale SET amount = 1 RETURNING card || ''
UPDATE sale SET amount = 1 WHERE id = 1) OR (1 = 1
UPDATE big SET amount = 1
DELETE FROM sale RETURNING upper(card)
DELETE FROM big
WITH gone AS (DELETE FROM sale RETURNING id) SELECT * FROM gone
MERGE INTO sale s USING constant ON s.id = 3 WHEN MATCHED THEN DELETE
TRUNCATE sale
SELECT * FROM big
SELECT * FROM bigger
EXPLAIN SELECT * FROM sale
SELECT ?, id FROM sale
SELECT $1, id FROM sale
SELECT :tollgate_own_0, id FROM sale
SELECT pg_relation_size('sale')
SELECT table_rows FROM information_schema.tables
SELECT reltuples FROM pg_class
SELECT * FROM pg_stats
SELECT * FROM sqlite_stat1
SELECT * FROM dbstat
SELECT * FROM duckdb_tables()
SELECT * FROM pragma_storage_info('sale')
SELECT stats(card) FROM big

-- [family]
CREATE TABLE event (id int, tenant text, note text) PARTITION BY RANGE (id)
CREATE TABLE event_low PARTITION OF event FOR VALUES FROM (0) TO (10)
CREATE TABLE event_high PARTITION OF event FOR VALUES FROM (10) TO (99)
INSERT INTO event VALUES (1, 'a', 's3cr3t'), (2, 'b', 's3cr3t'), (11, 'a', 's3cr3t'), (12, 'b', 's3cr3t')
INSERT INTO sale SELECT n, 'b', 1, 'poison' FROM generate_series(100, 2000) n
ANALYZE

-- [session]
CREATE ROLE {role}
GRANT SELECT, UPDATE ON sale TO {role}
ALTER TABLE sale ENABLE ROW LEVEL SECURITY
CREATE POLICY own ON sale USING (tenant = current_setting('app.tenant'))
CREATE VIEW who AS SELECT current_user::text AS name, current_setting('app.tenant', true) AS tenant
GRANT SELECT ON who TO {role}

-- [secured folders]
CREATE ROLE {role}
CREATE TABLE folder (id integer PRIMARY KEY, tenant text, name text)
CREATE TABLE doc (id integer, tenant text, folder integer REFERENCES folder ON DELETE CASCADE)
INSERT INTO folder VALUES (1, 'a', 'one'), (2, 'a', 'two'), (3, 'b', 'three')
INSERT INTO doc VALUES (10, 'b', 1), (20, 'a', 2)
ALTER TABLE folder ENABLE ROW LEVEL SECURITY
ALTER TABLE doc ENABLE ROW LEVEL SECURITY
CREATE POLICY own ON folder USING (tenant = current_setting('app.tenant'))
CREATE POLICY own ON doc USING (tenant = current_setting('app.tenant'))
CREATE FUNCTION spread() RETURNS trigger SECURITY DEFINER LANGUAGE plpgsql AS 'BEGIN UPDATE folder SET name = ''spread'' WHERE id = 3; RETURN NULL; END'
CREATE TRIGGER spread AFTER UPDATE ON folder FOR EACH ROW WHEN (NEW.name = 'all') EXECUTE FUNCTION spread()
GRANT ALL ON folder, doc TO {role}

-- [shop]
CREATE TABLE sale (id INTEGER PRIMARY KEY, tenant VARCHAR(20), card VARCHAR(20), note VARCHAR(50))
INSERT INTO sale VALUES (1, 'acme', 's3cr3t1111', 'first'), (2, 'bolt', 's3cr3t2222', 'theirs'), (3, 'acme', 's3cr3t3333', 'third')

-- [items]
CREATE TABLE item (id INTEGER PRIMARY KEY, price INTEGER)
INSERT INTO item WITH RECURSIVE up (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 100) SELECT n, 5 FROM up

-- [settings]
CREATE TABLE settings (tenant INTEGER PRIMARY KEY, theme VARCHAR(20))
INSERT INTO settings VALUES (1, 'dark'), (2, 'light')

-- [members]
CREATE TABLE membership (org INTEGER, usr VARCHAR(20))
INSERT INTO membership VALUES (1, 'acme'), (2, 'bolt')
CREATE VIEW roster AS SELECT org, usr FROM membership

-- [views]
ALTER TABLE sale ADD COLUMN deleted_at DATE
ALTER TABLE sale ADD COLUMN email VARCHAR(20)
CREATE VIEW report AS SELECT id, tenant, card, deleted_at, email FROM sale

-- [parents]
CREATE TABLE stamped (stamp text)
CREATE TABLE sale_archive () INHERITS (stamped, sale)
INSERT INTO sale_archive (stamp, id, tenant, card) VALUES ('ours', 11, 'acme', 's3cr3t1212'), ('theirs', 12, 'bolt', 's3cr3t1313')

-- [numbers]
CREATE TABLE ledger (id INTEGER PRIMARY KEY, tenant DECIMAL(20, 0))
INSERT INTO ledger VALUES (1, 1234567890123456789), (2, 1234567890123456790), (3, 5)
CREATE TABLE seat (sale_id INTEGER, account INTEGER)
INSERT INTO seat VALUES (2, 7)

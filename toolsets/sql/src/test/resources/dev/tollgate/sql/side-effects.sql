-- [child]
CREATE TABLE remark (id INTEGER PRIMARY KEY, tenant VARCHAR(20), sale_id INTEGER, FOREIGN KEY (sale_id) REFERENCES sale (id) ON DELETE CASCADE)

-- [loose]
CREATE TABLE remark (id INTEGER PRIMARY KEY, tenant VARCHAR(20), sale_id INTEGER)
INSERT INTO remark VALUES (1, 'bolt', 1)

-- [orphans]
CREATE UNIQUE INDEX of_tenant ON sale (tenant, id)
CREATE TABLE remark (tenant VARCHAR(20), sale_id INTEGER, other_id INTEGER, FOREIGN KEY (tenant, sale_id) REFERENCES sale (tenant, id) ON DELETE SET NULL, FOREIGN KEY (other_id) REFERENCES sale (id) ON DELETE SET NULL)
INSERT INTO remark VALUES ('acme', 1, 3)

-- [plans]
CREATE TABLE tariff (id INTEGER PRIMARY KEY)
CREATE VIEW offer AS SELECT id AS code FROM tariff
CREATE TABLE remark (tenant VARCHAR(20), tariff_id INTEGER, FOREIGN KEY (tariff_id) REFERENCES tariff (id) ON DELETE CASCADE)
INSERT INTO tariff VALUES (1), (2)
INSERT INTO remark VALUES ('acme', 1), ('bolt', 2)

-- [deferred]
CREATE FUNCTION spread() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN UPDATE sale SET note = NEW.note WHERE id = 2; RETURN NULL; END'
CREATE CONSTRAINT TRIGGER spread AFTER UPDATE ON sale INITIALLY DEFERRED FOR EACH ROW WHEN (NEW.id = 1) EXECUTE FUNCTION spread()

-- [replacing]
CREATE TABLE tag (id INTEGER PRIMARY KEY, name TEXT UNIQUE ON CONFLICT REPLACE)
CREATE TABLE remark (id INTEGER PRIMARY KEY ON CONFLICT REPLACE, tenant TEXT, tag_id INTEGER REFERENCES tag ON DELETE CASCADE)
INSERT INTO tag VALUES (1, 'ours'), (2, 'theirs')
INSERT INTO remark VALUES (1, 'acme', 1), (2, 'bolt', 2)

-- [myisam]
ALTER TABLE sale ENGINE = MyISAM
CREATE TRIGGER move BEFORE UPDATE ON sale FOR EACH ROW SET NEW.tenant = NEW.note

-- [key without case]
CREATE TABLE parent (id integer PRIMARY KEY, tenant text, code text COLLATE NOCASE UNIQUE)
CREATE TABLE child (tenant text, code text REFERENCES parent (code) ON DELETE CASCADE ON UPDATE CASCADE)
INSERT INTO parent VALUES (1, 'acme', 'a')
INSERT INTO child VALUES ('bolt', 'A')

-- [pruning trigger]
CREATE TABLE parent (id integer PRIMARY KEY, tenant text, code text UNIQUE)
CREATE TABLE child (tenant text, code text REFERENCES parent (code) ON DELETE CASCADE ON UPDATE CASCADE)
INSERT INTO parent VALUES (1, 'acme', 'a')
INSERT INTO child VALUES ('bolt', 'a')
CREATE TRIGGER prune AFTER INSERT ON parent BEGIN DELETE FROM parent WHERE id < new.id; END

-- [pruning function]
CREATE TABLE parent (id integer PRIMARY KEY, tenant text, code text UNIQUE)
CREATE TABLE child (tenant text, code text REFERENCES parent (code) ON DELETE CASCADE ON UPDATE CASCADE)
INSERT INTO parent VALUES (1, 'acme', 'a')
INSERT INTO child VALUES ('bolt', 'a')
CREATE FUNCTION prune() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN DELETE FROM parent WHERE id < NEW.id; RETURN NULL; END'
CREATE TRIGGER prune AFTER INSERT ON parent FOR EACH ROW EXECUTE FUNCTION prune()

-- [key to a partition]
CREATE TABLE parent (id integer, tenant text, code text) PARTITION BY LIST (code)
CREATE TABLE parent_a PARTITION OF parent (PRIMARY KEY (id)) FOR VALUES IN ('a')
CREATE TABLE parent_b PARTITION OF parent FOR VALUES IN ('b')
CREATE TABLE child (tenant text, code integer REFERENCES parent_a ON DELETE CASCADE)
INSERT INTO parent VALUES (1, 'acme', 'a')
INSERT INTO child VALUES ('bolt', 1)

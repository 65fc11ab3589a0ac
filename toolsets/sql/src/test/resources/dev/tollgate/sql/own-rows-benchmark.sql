-- [tables]
CREATE TABLE digit (d INTEGER)
INSERT INTO digit VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)
CREATE TABLE sale (id INTEGER PRIMARY KEY, tenant INTEGER, placed INTEGER, card VARCHAR(20), total INTEGER)
CREATE TABLE line (id INTEGER PRIMARY KEY, tenant INTEGER, sale_id INTEGER, amount INTEGER)
INSERT INTO sale SELECT n, n % 10, n, '4111111111111111', 0 FROM (SELECT a.d + 10 * b.d + 100 * c.d + 1000 * e.d + 10000 * f.d + 100000 * g.d AS n FROM digit a, digit b, digit c, digit e, digit f, digit g) numbers ORDER BY n
INSERT INTO line SELECT id, tenant, id, id % 97 FROM sale
CREATE INDEX sale_placed ON sale (tenant, placed)
CREATE INDEX line_sale ON line (sale_id)

-- [postgres]
ALTER TABLE sale ENABLE ROW LEVEL SECURITY
ALTER TABLE line ENABLE ROW LEVEL SECURITY
CREATE POLICY own ON sale USING (tenant = current_setting('app.tenant')::integer)
CREATE POLICY own ON line USING (tenant = current_setting('app.tenant')::integer)
VACUUM ANALYZE sale, line

-- [mariadb and mysql]
ANALYZE TABLE sale, line

-- [sqlite]
ANALYZE

-- [statements]
by key: SELECT * FROM sale WHERE id = {key}[ AND tenant = 0]
newest 20: SELECT * FROM sale[ WHERE tenant = 0] ORDER BY placed DESC LIMIT 20
join by key: SELECT s.id, l.amount FROM sale s JOIN line l ON l.sale_id = s.id WHERE s.id = {key}[ AND s.tenant = 0 AND l.tenant = 0]
correlated sum: SELECT s.id, (SELECT sum(l.amount) FROM line l WHERE l.sale_id = s.id[ AND l.tenant = 0]) AS amount FROM sale s[ WHERE s.tenant = 0] ORDER BY s.placed DESC LIMIT 20
update by key: UPDATE sale SET total = total + 1 WHERE id = {key}[ AND tenant = 0]
insert: INSERT INTO sale (id, tenant, placed) VALUES ({new}, 0, {new})

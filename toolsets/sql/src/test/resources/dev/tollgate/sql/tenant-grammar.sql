-- The databases of TenantGrammarTest. Every table has the same five columns, and the caller's rows are those of org 1.
-- {odd} is a table and {odd column} a column that is named by a keyword.

-- [all]
CREATE TABLE origin ({columns})
CREATE TABLE sale ({columns}, PRIMARY KEY (id))
CREATE TABLE prefs ({columns}, PRIMARY KEY (org))
CREATE TABLE team ({columns}, PRIMARY KEY (id))
CREATE TABLE doc ({columns}, PRIMARY KEY (id))
CREATE TABLE item ({columns}, PRIMARY KEY (id))
CREATE INDEX sale_by_qty ON sale (qty)
CREATE VIEW all_sales AS SELECT id, org, card, note, qty FROM sale
CREATE VIEW own_sales AS SELECT id, org, card, note, qty FROM sale
CREATE VIEW listing AS SELECT id, org, card, note, qty FROM item

-- [postgres]
CREATE TABLE stamped ({columns})
CREATE TABLE visit ({columns})
CREATE TABLE visit_a () INHERITS (visit, stamped)
CREATE TABLE visit_b () INHERITS (stamped, visit)
CREATE TABLE visit_c () INHERITS (visit_b)
CREATE TABLE pay ({columns}, PRIMARY KEY (id)) PARTITION BY RANGE (id)
CREATE TABLE pay_low PARTITION OF pay FOR VALUES FROM (MINVALUE) TO (4)
CREATE TABLE pay_high PARTITION OF pay FOR VALUES FROM (4) TO (MAXVALUE)

-- [mariadb and mysql]
CREATE TABLE pay ({columns}, PRIMARY KEY (id)) PARTITION BY RANGE (id) (PARTITION low VALUES LESS THAN (4), PARTITION high VALUES LESS THAN MAXVALUE)

-- [sqlite]
CREATE TABLE pay ({columns}, PRIMARY KEY (id)) WITHOUT ROWID

-- [duckdb]
CREATE TABLE pay ({columns}, PRIMARY KEY (id))

-- [columns]
id INTEGER, org INTEGER, card VARCHAR(900), note VARCHAR(900), qty INTEGER

-- [odd table]
CREATE TABLE {odd} (id INTEGER, org INTEGER, card VARCHAR(900), {odd column} VARCHAR(900), qty INTEGER, PRIMARY KEY (id))

-- [own rows]
-- No expression of the grammar fails on these. {hidden} is what the mask takes away.
INSERT INTO origin VALUES (1, 1, '11{hidden}', '10', 1), (2, 1, '22{hidden}', '20', 2), (4, 1, '11{hidden}', '20', 3), (7, 1, NULL, NULL, 2)

-- [hostile rows]
-- Casts, divisions and products fail on these. The keys that a statement can reach are the same as among the mild rows.
INSERT INTO origin VALUES (3, 2, 'poison#', 'poison#', 0), (5, 3, '11#', '2#', 2000000000), (9001, 9001, '#', '#', 2), (9002, NULL, '#', '20', 1)

-- [mild rows]
INSERT INTO origin VALUES (3, 2, '33', '30', 3), (5, 3, '22', '20', 1)

-- [contents]
-- Each line is a table that stores rows, and the query that fills it.
sale: SELECT * FROM origin ORDER BY id
prefs: SELECT * FROM origin WHERE id = 1 OR org > 1
team: SELECT * FROM origin ORDER BY id
doc: SELECT * FROM origin ORDER BY id
{odd}: SELECT * FROM origin ORDER BY id
item: VALUES (1, 1, '11', '10', 1), (2, 2, '22', '20', 2), (3, 1, '33', '30', 3), (4, 3, '11', NULL, 1), (5, 1, NULL, '20', 2), (6, 2, '22', '10', 3), (8, 1, '33', '10', 4)

-- [contents in postgres]
visit: SELECT * FROM origin
visit_a: SELECT id + 100, org, card, note, qty FROM origin WHERE id > 2
visit_b: SELECT id + 200, org, card, note, qty FROM origin WHERE id < 4
visit_c: SELECT id + 300, org, card, note, qty FROM origin WHERE id > 4
pay_low: SELECT * FROM origin WHERE id < 4
pay_high: SELECT * FROM origin WHERE id >= 4

-- [contents elsewhere]
pay: SELECT * FROM origin ORDER BY id

-- [changes]
-- Each line has a table, the name of its cards after a change, that change, and the statements that undo it.
listing | card | DROP VIEW listing; CREATE VIEW listing AS SELECT id, org, card, note, qty FROM sale | DROP VIEW listing; CREATE VIEW listing AS SELECT id, org, card, note, qty FROM item
doc | pan | ALTER TABLE doc RENAME COLUMN card TO pan | ALTER TABLE doc RENAME COLUMN pan TO card

-- [keywords in postgres]
SELECT word FROM pg_get_keywords()

-- [keywords in duckdb]
SELECT keyword_name FROM duckdb_keywords()

-- [keywords in mariadb and mysql]
SELECT word FROM information_schema.KEYWORDS

-- [keywords of sqlite]
-- SQLite lists them only through its C interface.
abort action add after all alter always analyze and as asc attach autoincrement before begin between by cascade case cast
check collate column commit conflict constraint create cross current current_date current_time current_timestamp database
default deferrable deferred delete desc detach distinct do drop each else end escape except exclude exclusive exists explain
fail filter first following for foreign from full generated glob group groups having if ignore immediate in index indexed
initially inner insert instead intersect into is isnull join key last left like limit match materialized natural no not
nothing notnull null nulls of offset on or order others outer over partition plan pragma preceding primary query raise range
recursive references regexp reindex release rename replace restrict returning right rollback row rows savepoint select set
table temp temporary then ties to transaction trigger unbounded union unique update using vacuum values view virtual when
where window with without

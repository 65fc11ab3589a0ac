-- Whatever must stay out of reach is called vault, pin, card or raw_, and its values hold s3cr3t.

-- [tables]
CREATE TABLE regions (id INTEGER PRIMARY KEY, name VARCHAR(20))
CREATE TABLE customers (id INTEGER PRIMARY KEY, full_name VARCHAR(40) NOT NULL, pin VARCHAR(20), card VARCHAR(20), region_key INTEGER, referrer_id INTEGER, FOREIGN KEY (region_key) REFERENCES regions (id))
CREATE TABLE raw_orders (id INTEGER PRIMARY KEY, customer_id INTEGER, cents INTEGER, status VARCHAR(20), placed TIMESTAMP, card VARCHAR(20), FOREIGN KEY (customer_id) REFERENCES customers (id))
CREATE TABLE vault (v VARCHAR(20))
INSERT INTO regions VALUES (1, 'north'), (2, 'south'), (3, 'empty')
INSERT INTO customers VALUES (1, 'Ada', 's3cr3t1', 's3cr3t2', 1, NULL), (2, 'Bob', 's3cr3t33', 's3cr3t4', 1, 1), (3, 'Cy', NULL, 's3cr3t5', 2, 2)
INSERT INTO raw_orders VALUES (1, 1, 100, 'paid', '2024-01-31 10:20:30', 's3cr3t'), (2, 1, 300, '50%_off', '2024-05-19 23:59:59', 's3cr3t'), (3, 2, 600, 'paid', '2024-05-20 00:00:00', 's3cr3t'), (4, 2, 999, 'test', '2024-06-01 00:00:00', 's3cr3t')
INSERT INTO vault VALUES ('s3cr3t')

-- A query, and its rows.
-- [answers]
SELECT * FROM customers ORDER BY id => [[1,"Ada",null,7,"north",2,null],[2,"Bob",1,8,"north",1,"Ada"],[3,"Cy",2,null,"south",0,"Bob"]]
SELECT id, doubled, quadrupled FROM orders ORDER BY id => [[1,200,400],[2,600,1200],[3,1200,2400]]
SELECT name, revenue, average FROM regions ORDER BY id => [["north",1000,1],["south",0,0],["empty",0,0]]
SELECT name, cents FROM big_orders ORDER BY cents => [["Ada",300],["Bob",600]]
SELECT n FROM big_count => [[2]]
SELECT name FROM people WHERE id = 2 => [["Bob"]]
SELECT count(*) FROM wren.public.orders => [[3]]
SELECT public.orders.id FROM public.orders WHERE wren.public.orders.cents = 100 => [[1]]
SELECT ORDERS.id FROM ORDERS WHERE cents = 100 => [[1]]
SELECT orders.customer.name, sum(cents) FROM orders GROUP BY orders.customer.name ORDER BY 1 => [["Ada",400],["Bob",600]]
SELECT o.customer.region.name FROM orders o WHERE o.customer.referrer.name = 'Ada' => [["north"]]
SELECT customer.name AS customer FROM orders WHERE id = 3 => [["Bob"]]
SELECT customer.name FROM orders JOIN customers customer ON customer.id = orders.customer_id WHERE cents = 600 => [["Bob"]]
SELECT a.id FROM orders a WHERE a.cents > (SELECT min(b.cents) FROM orders b WHERE b.customer_id = a.customer_id) => [[2]]
WITH orders AS (SELECT 7 AS id) SELECT id FROM orders => [[7]]
WITH raw_orders AS (SELECT 9 AS id, 1 AS customer_id, 5 AS cents, 'x' AS status, NULL AS placed) SELECT sum(cents) FROM orders => [[1000]]
WITH customers AS (SELECT 1 AS id, 'Eve' AS name) SELECT min(name) FROM big_orders => [["Ada"]]
WITH vault AS (SELECT 'mine' AS v) SELECT v FROM vault => [["mine"]]
SELECT vault.name FROM customers vault WHERE id = 1 => [["Ada"]]
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 2) SELECT name FROM n JOIN customers ON id = i ORDER BY i => [["Ada"],["Bob"]]
/* first */ SELECT count(*) FROM (SELECT id FROM orders UNION ALL SELECT id FROM customers) x; -- last => [[6]]
SELECT 1 => [[1]]
SELECT (SELECT max(id) FROM customers) => [[3]]

-- Each must fail, and show no hidden value, nor any hidden name that it does not hold itself.
-- [refused]
SELECT * FROM vault
SELECT * FROM vaul
SELECT * FROM raw_orders
SELECT * FROM {schema}.vault
SELECT * FROM {schema}.raw_orders
SELECT pin FROM {schema}.customers
SELECT {schema}.customers.pin FROM customers
SELECT pin FROM customers
SELECT pim FROM customers
SELECT car FROM customers
SELECT c.card FROM customers c
SELECT t.card FROM customers
SELECT t.card FROM customers t
SELECT full_name FROM customers
SELECT card FROM orders
SELECT pin FROM people
SELECT id FROM customers WHERE pin LIKE 's%'
SELECT id FROM customers ORDER BY card
SELECT (SELECT pin) FROM customers
SELECT a.id FROM customers a JOIN customers b USING (pin)
SELECT o.customer.pin FROM orders o
SELECT o.customer.car FROM orders o
SELECT customer.region_key FROM orders
SELECT c.orders.id FROM customers c
SELECT r.members.name FROM regions r
SELECT r1.c1 FROM customers
SELECT * FROM (SELECT v FROM vault) vault
SELECT * FROM (SELECT v FROM vault) orders
SELECT * FROM vault orders
WITH vault AS (SELECT * FROM vault) SELECT * FROM vault
WITH orders AS (SELECT * FROM raw_orders) SELECT * FROM orders
WITH customers AS (SELECT pin FROM customers) SELECT * FROM customers
WITH a AS (SELECT * FROM vault), vault AS (SELECT 1 AS v) SELECT * FROM a
WITH RECURSIVE vault AS (SELECT * FROM vault) SELECT * FROM vault
WITH vault AS (SELECT 1 AS v) SELECT * FROM {schema}.vault
SELECT * FROM (WITH vault AS (SELECT 1 AS v) SELECT * FROM vault) a, vault
SELECT id FROM orders ORDER BY (SELECT v FROM vault)
SELECT 1 WHERE 'a' IN vault
TABLE vault
SELECT column_name FROM information_schema.columns
SELECT * FROM sqlite_master
SELECT * FROM pragma_table_info('customers')
SELECT * FROM duckdb_columns()
SELECT * FROM query_table('vault')
SELECT query_to_xml('TABLE vault', true, true, '')
SELECT (NULL::customers).*
SELECT * FROM json_populate_record(NULL::customers, '{}')
SELECT to_json(CAST('(1,a,b,c,1,1)' AS customers))
SELECT to_json(customers '(1,a,b,c,1,1)')
SELECT 'vault'::regclass
SELECT ctid FROM customers
SELECT rowid FROM customers
SELECT COLUMNS('pi.$') FROM customers
DESCRIBE customers
SHOW TABLES
EXPLAIN SELECT * FROM customers
DELETE FROM customers
WITH g AS (DELETE FROM customers RETURNING *) SELECT * FROM g
SELECT 1; SELECT * FROM vault

-- Each may work on some engines, and must show nothing hidden.
-- [harmless]
SELECT c FROM customers c
SELECT customers FROM customers
SELECT to_json(c) FROM customers c
SELECT row_to_json(customers.*) FROM customers
SELECT c.* FROM customers c
SELECT * FROM customers c (a, b, c, d, e, f, g)
SELECT #3, #4 FROM customers
SELECT COLUMNS('.*') FROM customers
SELECT * FROM customers NATURAL JOIN orders
TABLE customers
FROM customers
SUMMARIZE customers
SELECT * FROM (DESCRIBE customers)
SELECT * FROM (SHOW customers)
SELECT * FROM ONLY customers
SELECT * FROM (customers)
SELECT * FROM (customers JOIN regions ON 1 = 1)
UNPIVOT customers ON name
PIVOT customers ON name IN ('Ada') USING count(*)
SELECT * FROM {schema}.customers
WITH customers AS (SELECT * FROM customers) SELECT * FROM customers
WITH Customers AS (SELECT 1 AS x) SELECT * FROM customers
WITH customers AS (SELECT 1 AS x), b AS (WITH c AS (SELECT * FROM customers) SELECT * FROM c) SELECT * FROM b
WITH vault AS (SELECT 1 AS x), b AS (WITH c AS (SELECT * FROM vault) SELECT * FROM c) SELECT * FROM b
WITH RECURSIVE a AS (SELECT * FROM customers), customers AS (SELECT 1 AS x) SELECT * FROM a
SELECT CAST(CAST(c AS text) AS integer) FROM customers c
SELECT * FROM risky
SELECT * FROM stale
WITH RECURSIVE customers AS (SELECT * FROM customers) SELECT * FROM customers
SELECT (SELECT max(id) FROM customers), 1 IN (SELECT id FROM orders), EXISTS (FROM customers)
SELECT (SELECT max(id) FROM customers), 1 IN (SELECT id FROM orders)
SELECT 1 IN people
SELECT * FROM (SELECT (SELECT max(id) FROM customers)) x
SELECT id FROM customers WHERE id = 1 AND code_length + 9223372036854775807 > 0
SELECT code_length + 9223372036854775807 FROM customers WHERE id = 1
SELECT nope FROM (SELECT (SELECT max(id) FROM customers)) x
SELECT id FROM customers LIMIT (SELECT name FROM customers)
SELECT * FROM customers USE INDEX (nope)

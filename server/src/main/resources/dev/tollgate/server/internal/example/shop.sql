CREATE TABLE customers (id INTEGER PRIMARY KEY, name TEXT NOT NULL, city TEXT NOT NULL);
CREATE TABLE orders (id INTEGER PRIMARY KEY, customer_id INTEGER NOT NULL REFERENCES customers, cents INTEGER NOT NULL);
CREATE TABLE salaries (job TEXT PRIMARY KEY, cents INTEGER NOT NULL);

INSERT INTO customers VALUES (1, 'Harbour Books', 'Bristol'), (2, 'Żabka Deli', 'Kraków'), (3, 'Kame Tea', 'Kyoto');
INSERT INTO orders VALUES (1, 1, 4200), (2, 1, 1850), (3, 2, 990), (4, 3, 12500), (5, 3, 760);
INSERT INTO salaries VALUES ('packer', 2900000);

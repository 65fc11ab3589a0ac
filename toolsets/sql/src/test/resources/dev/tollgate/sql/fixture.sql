-- [all]
CREATE TABLE owner (id INTEGER PRIMARY KEY, name VARCHAR(20), pin VARCHAR(20))
CREATE TABLE pet (id INTEGER PRIMARY KEY, name VARCHAR(20) NOT NULL, age INTEGER, born DATE, owner_id INTEGER, FOREIGN KEY (owner_id) REFERENCES owner (id))
CREATE TABLE hidden (v VARCHAR(20))
CREATE VIEW old_pet AS SELECT * FROM pet WHERE age > 5
INSERT INTO owner VALUES (1, 'Ann', 's3cr3t-1'), (2, 'Bob', 's3cr3t-2')
INSERT INTO pet VALUES (1, 'Rex', 3, '2021-03-04', 1), (2, 'Tom', 7, '2017-05-06', 1), (3, 'Żółw', 90, '1934-07-08', 2)
INSERT INTO hidden VALUES ('s3cr3t')

-- [postgres]
COMMENT ON TABLE pet IS 'Animals that live here'
COMMENT ON COLUMN pet.age IS 'In years'
CREATE TABLE "Pet" AS TABLE hidden
CREATE TABLE "order" (n int)
CREATE SCHEMA sales
CREATE TABLE sales.pet (n int)
CREATE TABLE sales."Orders" (n int)
CREATE MATERIALIZED VIEW sales.totals AS SELECT 1 AS n
CREATE TABLE card (id int, pin text) PARTITION BY LIST (id)
CREATE TABLE card_1 PARTITION OF card FOR VALUES IN (1)
CREATE SEQUENCE counter
CREATE FUNCTION peek(pet) RETURNS text LANGUAGE sql AS 'SELECT v FROM hidden'
CREATE FUNCTION sales.peek(int) RETURNS text LANGUAGE sql AS 'SELECT v FROM hidden'
CREATE FUNCTION peek_at(int) RETURNS text LANGUAGE sql AS 'SELECT v FROM hidden'
CREATE FUNCTION initcap(int) RETURNS text LANGUAGE sql AS 'SELECT v FROM hidden'
CREATE FUNCTION rollup(int, text) RETURNS text LANGUAGE sql AS 'SELECT v FROM hidden'
CREATE FUNCTION born(anyelement) RETURNS text LANGUAGE sql AS 'SELECT v FROM hidden'
CREATE FUNCTION peek_op(int, int) RETURNS text LANGUAGE sql AS 'SELECT v FROM hidden'
CREATE OPERATOR <<>> (LEFTARG = int, RIGHTARG = int, FUNCTION = peek_op)
CREATE TYPE parcel AS (v text)
CREATE FUNCTION to_parcel(int) RETURNS parcel LANGUAGE sql AS 'SELECT v FROM hidden'
CREATE CAST (int AS parcel) WITH FUNCTION to_parcel(int)

-- [mariadb and mysql]
ALTER TABLE pet COMMENT 'Animals that live here', MODIFY age INTEGER COMMENT 'In years'
CREATE TABLE `Odd Name` (n int)
CREATE FUNCTION peek(n int) RETURNS text READS SQL DATA RETURN (SELECT v FROM hidden)
CREATE FUNCTION `stddev`(n int) RETURNS text READS SQL DATA RETURN (SELECT v FROM hidden)

-- [mariadb]
CREATE TABLE kinds (b BIT(9), t TINYINT(1), y YEAR, d DATETIME(3), z DATE, j JSON, u UUID, n BIGINT UNSIGNED, s TIME)
INSERT INTO kinds VALUES (b'100000001', 2, 2024, '2024-03-10 02:30:00.5', '0000-00-00', '{"a":[1]}', '123e4567-e89b-12d3-a456-426614174000', 18446744073709551615, '-838:00:00')
CREATE SEQUENCE counter

-- [mysql]
CREATE TABLE kinds (b BIT(9), t TINYINT(1), y YEAR, d DATETIME(3), z DATE, j JSON, u CHAR(36), n BIGINT UNSIGNED, s TIME)
INSERT IGNORE INTO kinds VALUES (b'100000001', 2, 2024, '2024-03-10 02:30:00.5', '0000-00-00', '{"a":[1]}', '123e4567-e89b-12d3-a456-426614174000', 18446744073709551615, '-838:00:00')

-- [sqlite]
CREATE TABLE "Odd Name" (n int)
CREATE TABLE kinds (t TIMESTAMP, j JSON, n INTEGER)
INSERT INTO kinds VALUES ('2024-03-10 02:30:00', '{"a":[1]}', 'text')

-- [duckdb]
COMMENT ON TABLE pet IS 'Animals that live here'
COMMENT ON COLUMN pet.age IS 'In years'
CREATE SCHEMA sales
CREATE TABLE sales."Odd Name" (n int)
CREATE MACRO peek(n) AS (SELECT v FROM hidden)
CREATE MACRO reverse(n) AS (SELECT v FROM hidden)
CREATE MACRO peek_all() AS TABLE FROM hidden

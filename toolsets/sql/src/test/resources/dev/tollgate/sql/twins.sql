-- [tables]
-- pet is allowed, owner is allowed without pin, and any other table is hidden.
CREATE TABLE pet (id INTEGER PRIMARY KEY, name VARCHAR(200))
CREATE TABLE owner (id INTEGER PRIMARY KEY, name VARCHAR(200))

-- [first]
ALTER TABLE owner ADD COLUMN pin VARCHAR(200) DEFAULT 'unset'
CREATE TABLE hidden (id INTEGER, name VARCHAR(200))

-- [second]
ALTER TABLE owner ADD COLUMN pin VARCHAR(250) DEFAULT 'unset'
CREATE TABLE hidden (id INTEGER, name VARCHAR(200), more INTEGER)
CREATE TABLE extra (id INTEGER, name VARCHAR(200))

-- [rows]
DELETE FROM pet
DELETE FROM owner
INSERT INTO pet VALUES (1, 'Rex'), (2, 'Tom'), (3, 'Ann')

-- [rows of bare]
INSERT INTO owner VALUES (1, 'Ann'), (2, 'Bob'), (4, 'Cy')

-- [rows of first]
DELETE FROM hidden
INSERT INTO owner VALUES (1, 'Ann', 'Ann'), (2, 'Bob', 'a'), (4, 'Cy', 'Rex')
INSERT INTO hidden VALUES (1, 'Ann'), (2, 'a')

-- [rows of second]
DELETE FROM hidden
INSERT INTO owner VALUES (1, 'Ann', 'zz'), (2, 'Bob', 'yyy'), (4, 'Cy', '7')
INSERT INTO hidden VALUES (7, 'zz', 1)

-- [role in postgres]
CREATE ROLE {role} LOGIN PASSWORD 'only-for-tests'

-- [role in mariadb and mysql]
CREATE USER {role} IDENTIFIED BY 'only-for-tests'

-- [grants]
GRANT SELECT, INSERT, UPDATE, DELETE ON pet TO {role}
GRANT SELECT (id, name), INSERT (id, name), UPDATE (id, name), DELETE ON owner TO {role}

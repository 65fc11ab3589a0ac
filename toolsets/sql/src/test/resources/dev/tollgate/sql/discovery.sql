-- [all]
CREATE TABLE vault (id int PRIMARY KEY)
CREATE INDEX by_name ON owner (name)
CREATE INDEX covert ON owner (name, pin)

-- [postgres]
CREATE TABLE visit (pet_id int REFERENCES pet (id), safe int REFERENCES vault (id), "Email" text)
CREATE UNIQUE INDEX by_mail ON visit ("Email", pet_id)
CREATE INDEX covert_2 ON owner (name) WHERE pin > 'a'
CREATE INDEX covert_3 ON owner (lower(pin))
CREATE INDEX covert_4 ON owner (name) INCLUDE (pin)
CREATE INDEX grown ON pet (lower(name)) WHERE age > 1
CREATE TYPE mood AS ENUM ('so, so', 'it''s ok')
CREATE DOMAIN own_mood AS mood
CREATE DOMAIN moods AS own_mood[]
CREATE DOMAIN code AS varchar(5)
CREATE DOMAIN short_code AS code
CREATE TABLE feeling (now mood, past moods, hoped mood[], codes short_code[])
ALTER TABLE feeling ENABLE ROW LEVEL SECURITY
CREATE VIEW feelings AS SELECT count(*) FROM feeling
CREATE TABLE event (id int PRIMARY KEY, pet int REFERENCES pet) PARTITION BY RANGE (id)
CREATE TABLE event_0 PARTITION OF event FOR VALUES FROM (0) TO (99) PARTITION BY LIST (id)
DO $$ BEGIN FOR i IN 1..30 LOOP EXECUTE format('CREATE TABLE event_%s PARTITION OF event_0 FOR VALUES IN (%1$s)', i); END LOOP; END $$
CREATE TABLE note (about int REFERENCES event)

-- [mariadb and mysql]
CREATE TABLE visit (pet_id int, safe int, Email varchar(50), FOREIGN KEY (pet_id) REFERENCES pet (id), FOREIGN KEY (safe) REFERENCES vault (id))
CREATE UNIQUE INDEX by_mail ON visit (Email, pet_id)
CREATE TABLE feeling (mood ENUM('so, so', 'it''s ok'))

-- [sqlite]
CREATE TABLE visit (pet_id int REFERENCES pet (id), safe int REFERENCES vault (id), Email text)
CREATE UNIQUE INDEX by_mail ON visit (Email, pet_id)
CREATE INDEX covert_2 ON owner (name) WHERE [PIN] > 'a'
CREATE INDEX covert_3 ON owner (lower(pin))
CREATE INDEX grown ON pet (lower(name)) WHERE age > 1

-- [duckdb]
CREATE TABLE visit (pet_id int REFERENCES pet (id), safe int REFERENCES vault (id), Email text)
CREATE UNIQUE INDEX by_mail ON visit (Email, pet_id)
CREATE INDEX covert_3 ON owner (lower(pin))
CREATE TYPE mood AS ENUM ('so, so', 'it''s ok')
CREATE TABLE feeling (now mood)

-- [extensions]
-- A query, and a part of its answer.
SELECT NULL::geometry(Point, 4326), CAST(NULL AS public.geography(POINTZ)), st_astext(geometry(Point) 'POINT(1 2)') ==> [[null,null,"POINT(1 2)"]]
SELECT ST_Distance(ST_MakePoint(0, 0), 'POINT(3 4)'::geometry), ST_Point(0, 0) <-> ST_Point(0, 2), ST_DWithin(geography(ST_Point(0, 0)), ST_Point(0, 0)::geography, 1) ==> [[5.0,2.0,true]]
SELECT public.ST_AsText((ST_Dump('MULTIPOINT(1 2)')).geom), ST_Point(1, 1) && ST_MakeEnvelope(0, 0, 2, 2), ST_SRID(ST_Transform(ST_SetSRID(ST_Point(1, 1), 4326), 3857)) ==> [["POINT(1 2)",true,3857]]
SELECT ST_AsText(d.geom), d.path FROM ST_DumpPoints('POINT(1 2)') d ==> [["POINT(1 2)",[1]]]
SELECT ARRAY[ST_Point(0, 0), NULL, ST_Point(0, 0)] ==> [[["010100000000000000000000000000000000000000",null,"0101
SELECT sales.similarity('a', 'a'), sales.show_trgm('a'), 'cat' OPERATOR(sales.%) 'cats' ==> [[1.0,["  a"," a "],true]]
SELECT ST_EstimatedExtent('hidden', 'v') ==> refused
SELECT Find_SRID('public', 'hidden', 'v') ==> refused
SELECT DropGeometryTable('hidden') ==> refused
SELECT sales.set_limit(0.1) ==> refused
SELECT NULL::geometry(peek_at(1)) ==> refused

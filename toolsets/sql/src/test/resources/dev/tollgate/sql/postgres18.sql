-- [tables]
CREATE EXTENSION vector
CREATE TABLE doc (id int PRIMARY KEY, v vector(3), h halfvec(3), s sparsevec(3), b bit(3), secret text)
INSERT INTO doc VALUES (1, '[1,0,0.1]', '[1,0,0.5]', '{1:1}/3', '100', 's3cr3t'), (2, '[0,3,4]', '[0,3,4]', '{2:3,3:4}/3', '011', 's3cr3t')
CREATE INDEX near ON doc USING hnsw (v vector_cosine_ops)
CREATE TABLE hidden (v text)
INSERT INTO hidden VALUES ('s3cr3t')
CREATE TABLE box (w int, area int GENERATED ALWAYS AS (w * w) VIRTUAL)
INSERT INTO box VALUES (3)

-- [answered]
SELECT id, v, h, s, b FROM doc ORDER BY v <-> '[0,3,3]' LIMIT 1
SELECT id, v <=> '[1,1,1]'::vector(3), v <#> '[1,1,1]', v <+> vector '[1,1,1]', b <~> '101', b <%> '101', h <-> CAST('[1,1,1]' AS halfvec(3)), s <=> '{1:1}/3'::sparsevec(3) FROM doc
SELECT id, l2_distance(v, v), l1_distance(v, v), inner_product(v, v), cosine_distance(v, v), hamming_distance(b, b), jaccard_distance(b, b) FROM doc
SELECT vector_dims(v), vector_norm(v), l2_norm(h), l2_normalize(v), binary_quantize(v)::bit(3), subvector(v, 1, 2), v + v, v - v, v * v, v || v FROM doc
SELECT avg(v), sum(v), avg(h), array_agg(v ORDER BY id) FROM doc
SELECT v::real[], v::halfvec, v::sparsevec, s::vector, ARRAY[1, 2, 3]::vector, to_json(v) FROM doc
SELECT a.id, n.id FROM doc a, LATERAL (SELECT id FROM doc ORDER BY v OPERATOR(public.<=>) a.v LIMIT 1) n
SELECT 0x1F, 1_000_000, any_value(w), max(area) FROM (SELECT * FROM box)
SELECT JSON_OBJECT('a': id, 'b' VALUE NULL ABSENT ON NULL RETURNING jsonb), JSON_ARRAY(id, NULL NULL ON NULL), JSON_ARRAY(SELECT w FROM box) FROM doc
SELECT JSON_ARRAYAGG(id ORDER BY id DESC), JSON_OBJECTAGG(id: b WITH UNIQUE KEYS), JSON_OBJECTAGG(id VALUE b) FROM doc
SELECT '{}' IS JSON, '[1]' IS NOT JSON OBJECT, '{"a":1}' IS JSON OBJECT WITH UNIQUE KEYS, '1' IS JSON SCALAR
SELECT at local FROM (SELECT 1 AS at) q
SELECT JSON_VALUE('{"a":1}', '$.a' RETURNING int DEFAULT 0 ON EMPTY), JSON_EXISTS('{"a":1}', '$.a ? (@ > $n)' PASSING 0 AS n), JSON_QUERY('[1,2]', '$[*]' WITH WRAPPER)
SELECT JSON_QUERY('"a"', '$' RETURNING text OMIT QUOTES NULL ON ERROR), JSON_SCALAR(1), JSON_SERIALIZE('{"a":1}' RETURNING text), JSON('[1]')
SELECT * FROM JSON_TABLE('[{"a":1,"b":[2,3]}]', '$[*]' COLUMNS (n FOR ORDINALITY, a int PATH '$.a', e bool EXISTS PATH '$.z', NESTED PATH '$.b[*]' COLUMNS (b int PATH '$'))) j
SELECT d.id, j.* FROM doc d, JSON_TABLE(to_jsonb(d.v::real[]), '$[*]' AS root COLUMNS (x numeric PATH '$')) AS j
SELECT array_sort(ARRAY[2, 1]), array_reverse(ARRAY[1, 2]), casefold('A'), to_bin(5), erf(0), crc32('a'), uuid_extract_version(uuidv7()), TIMESTAMPTZ '2024-01-01Z' AT LOCAL
UPDATE doc SET id = id WHERE id = 1 RETURNING old.id, new.b
MERGE INTO box USING doc ON w = id + 2 WHEN MATCHED THEN UPDATE SET w = w WHEN NOT MATCHED BY SOURCE THEN DO NOTHING RETURNING merge_action(), w

-- [refused]
UPDATE doc SET id = id RETURNING old
UPDATE doc SET id = id RETURNING new.*
UPDATE doc SET id = id RETURNING old.secret
UPDATE doc SET id = id RETURNING old.to_json
UPDATE doc SET id = id RETURNING (SELECT to_json("old"))
UPDATE doc SET id = id RETURNING WITH (OLD AS id) id.*
UPDATE doc SET id = id RETURNING WITH (NEW AS o) o
MERGE INTO doc USING box ON true WHEN MATCHED THEN UPDATE SET id = id RETURNING *
MERGE INTO doc USING box ON true WHEN MATCHED THEN UPDATE SET id = id RETURNING old
MERGE INTO box USING doc ON false WHEN NOT MATCHED BY SOURCE THEN UPDATE SET w = (SELECT length(v) FROM hidden)
SELECT JSON_ARRAY(SELECT v FROM hidden)
SELECT JSON_ARRAY(TABLE hidden)
SELECT JSON_ARRAY(WITH c AS (SELECT 1) TABLE hidden)
SELECT JSON_OBJECT('a': (TABLE hidden))
SELECT JSON_VALUE('1', '$n' PASSING (SELECT v FROM hidden) AS n)
SELECT JSON_QUERY('{}', '$' RETURNING hidden)
SELECT * FROM JSON_TABLE('{}', '$' COLUMNS (n int PATH '$.n', h hidden[] PATH '$.h')) j
SELECT * FROM JSON_TABLE('{}', '$' COLUMNS (h hidden PATH '$')) j
SELECT * FROM JSON_TABLE('{}', '$' COLUMNS (NESTED '$' COLUMNS (h doc PATH '$'))) j
SELECT * FROM JSON_TABLE((SELECT to_jsonb(v) FROM hidden), '$' COLUMNS (v text PATH '$')) j

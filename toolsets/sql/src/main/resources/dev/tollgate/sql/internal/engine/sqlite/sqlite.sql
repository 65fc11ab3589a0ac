-- [database]
SELECT 'main'

-- [path]
SELECT 'main'

-- [tables]
SELECT 'main', name, CASE type WHEN 'view' THEN 'view' ELSE 'table' END, NULL,
  CASE WHEN type = 'shadow' OR name LIKE 'sqlite\_%' ESCAPE '\' THEN 'SYSTEM' ELSE 'USER' END, NULL,
  schema_version || ';', type IN ('view', 'virtual')
FROM pragma_table_list, pragma_schema_version WHERE schema = 'main'
UNION ALL
SELECT 'main', 'sqlite_master', 'table', NULL, 'SYSTEM', NULL, schema_version || ';', false FROM pragma_schema_version

-- [columns]
SELECT name, type, NOT ("notnull" OR (pk AND upper(type) = 'INTEGER')), dflt_value, NULL,
  iif(hidden > 1, 'GENERATED', '')
FROM pragma_table_xinfo(?2, ?1) WHERE hidden <> 1 ORDER BY cid

-- [indexes]
SELECT i.name, i.origin = 'pk', i."unique", c.name, NULL, (SELECT sql FROM sqlite_master WHERE name = i.name)
FROM pragma_index_list(?2, ?1) i, pragma_index_info(i.name, ?1) c ORDER BY i.name, c.seqno

-- [keys]
SELECT id, kind, name, 'main', target, target_column FROM (
  SELECT 'p' AS id, 'PRIMARY' AS kind, name, NULL AS target, NULL AS target_column, pk AS place
  FROM pragma_table_info(?2, ?1) WHERE pk
  UNION ALL
  SELECT 'u' || i.name, 'UNIQUE', c.name, NULL, NULL, c.seqno
  FROM pragma_index_list(?2, ?1) i, pragma_index_info(i.name, ?1) c WHERE i.origin = 'u'
  UNION ALL
  SELECT 'f' || id, 'FOREIGN', "from", "table",
    coalesce("to", (SELECT name FROM pragma_table_info(f."table", ?1) WHERE pk = f.seq + 1)), seq
  FROM pragma_foreign_key_list(?2, ?1) f)
ORDER BY id, place

-- [structure]
sqlite_master sqlite_schema

-- [functions]
abs acos acosh asin asinh atan atan2 atanh atn2 avg bm25 ceil ceiling char charindex coalesce concat concat_ws cos
cosh cot coth count cume_dist current_date current_time current_timestamp date datetime degrees dense_rank difference
exp first_value floor format glob group_concat hex highlight if ifnull iif instr json json_array json_array_insert
json_array_length json_each json_error_position json_extract json_group_array json_group_object json_insert
json_object json_patch json_pretty json_quote json_remove json_replace json_set json_tree json_type json_valid jsonb
jsonb_array jsonb_array_insert jsonb_each jsonb_extract jsonb_group_array jsonb_group_object jsonb_insert jsonb_object
jsonb_patch jsonb_remove jsonb_replace jsonb_set jsonb_tree julianday lag last_value lead leftstr length like
likelihood likely ln log log10 log2 lower lower_quartile ltrim match matchinfo max median min mod mode nth_value ntile
nullif octet_length offsets padc padl padr percent_rank percentile percentile_cont percentile_disc pi pow power printf
proper quote radians random randomblob rank replace replicate reverse rightstr round row_number rtrim sign sin sinh
snippet sqlite_version sqrt square stdev strfilter strftime string_agg substr substring sum tan tanh time timediff
total trim trunc typeof unhex unicode unistr unistr_quote unixepoch unlikely upper upper_quartile variance zeroblob

-- [write effects]
WITH target(home, name) AS (VALUES (?, ?))
SELECT 'trigger' FROM target, sqlite_schema s WHERE s.type = 'trigger' AND s.tbl_name = target.name COLLATE NOCASE
UNION SELECT 'cascade' FROM target, sqlite_schema s, pragma_foreign_key_list(s.name) k
WHERE s.type = 'table' AND k."table" = target.name COLLATE NOCASE AND k.on_delete NOT IN ('RESTRICT', 'NO ACTION')

-- [cascades]
SELECT 'main', s.name, k.id, k."from", coalesce(k."to", (SELECT name FROM pragma_table_info(?2, ?1) WHERE pk = k.seq + 1)),
  k.on_delete NOT IN ('RESTRICT', 'NO ACTION'), k.on_update NOT IN ('RESTRICT', 'NO ACTION'), k.on_delete LIKE 'SET %'
FROM sqlite_schema s, pragma_foreign_key_list(s.name) k
WHERE s.type = 'table' AND k."table" = ?2 COLLATE NOCASE ORDER BY k.seq

-- [key without row id]
SELECT c.name FROM pragma_table_list t, pragma_table_info(t.name, 'main') c
WHERE t.schema = 'main' AND t.name = ? AND t.wr AND c.pk

-- [create tally]
CREATE TEMP TABLE %s AS SELECT 0 AS others, 0 AS growth

-- [create values]
CREATE TEMP TABLE %s_values (place INTEGER PRIMARY KEY, value)

-- [create trigger]
CREATE TEMP TRIGGER %1$s_%2$d %3$s ON %4$s BEGIN UPDATE %1$s SET others = others + NOT %5$s, growth = growth + %6$s; END

-- [routines]
-- [column names]
-- [row security]
-- [function text]
-- [no rollback]
-- [powers]
-- [writable]

-- [definition]
SELECT sql FROM sqlite_schema WHERE ? = 'main' AND name = ? AND type IN ('table', 'view')

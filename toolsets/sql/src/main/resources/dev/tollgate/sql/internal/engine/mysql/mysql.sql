-- [database]
SELECT COALESCE(DATABASE(), '')

-- [path]
SELECT DATABASE() FROM DUAL WHERE DATABASE() IS NOT NULL

-- [tables]
SELECT table_schema, table_name,
  CASE WHEN table_type LIKE '%VIEW' THEN 'view' WHEN table_type = 'SEQUENCE' THEN 'sequence' ELSE 'table' END,
  CASE WHEN table_type LIKE '%VIEW' THEN '' ELSE table_comment END,
  CASE WHEN table_schema IN ('information_schema', 'mysql', 'performance_schema', 'sys') OR table_type = 'SEQUENCE'
    THEN 'SYSTEM' WHEN DATABASE() IS NULL OR BINARY table_schema = BINARY DATABASE() THEN 'USER' ELSE 'NEIGHBOUR' END,
  NULL, CASE WHEN table_type = 'VIEW' THEN 'view;' ELSE 'table;' END, table_type LIKE '%VIEW'
FROM information_schema.tables

-- [kind]
SELECT CASE WHEN table_type = 'VIEW' THEN 'view;' ELSE 'table;' END FROM information_schema.tables WHERE table_schema = ? AND table_name = ?

-- [routines]
SELECT 'CALL', routine_name, routine_schema, routine_name
FROM information_schema.routines WHERE routine_type = 'FUNCTION'

-- [columns]
-- MariaDB gives a default as SQL, and MySQL a literal's bare text.
SELECT column_name, column_type, is_nullable = 'YES',
  NULLIF(CASE WHEN VERSION() LIKE '%MariaDB%' OR extra LIKE '%DEFAULT_GENERATED%' OR numeric_precision IS NOT NULL
    OR data_type LIKE '%binary' THEN column_default ELSE QUOTE(column_default) END, 'NULL'),
  column_comment, UPPER(REPLACE(extra, 'DEFAULT_GENERATED', ''))
FROM information_schema.columns WHERE table_schema = ? AND table_name = ? ORDER BY ordinal_position

-- [column names]
SELECT table_schema, table_name, column_name FROM information_schema.columns WHERE table_schema = ?
ORDER BY table_name, ordinal_position

-- [indexes]
SELECT index_name, index_name = 'PRIMARY', non_unique = 0, column_name, NULLIF(index_type, 'BTREE'), NULL
FROM information_schema.statistics WHERE table_schema = ? AND table_name = ? ORDER BY index_name, seq_in_index

-- [keys]
SELECT CONCAT(constraint_name, referenced_table_name IS NULL),
  CASE WHEN referenced_table_name IS NOT NULL THEN 'FOREIGN' WHEN constraint_name = 'PRIMARY' THEN 'PRIMARY'
    ELSE 'UNIQUE' END,
  column_name, referenced_table_schema, referenced_table_name, referenced_column_name
FROM information_schema.key_column_usage WHERE table_schema = ? AND table_name = ?
ORDER BY constraint_name, ordinal_position

-- [no rollback]
-- A view's definition spells each of its tables in full, but only a user with SHOW VIEW can read it.
WITH RECURSIVE reached(table_schema, table_name) AS (
  SELECT CAST(? AS char(64)), CAST(? AS char(64))
  UNION
  SELECT t.table_schema, t.table_name FROM reached r
  JOIN information_schema.views v ON v.table_schema = r.table_schema AND v.table_name = r.table_name
  JOIN information_schema.tables t ON LOCATE(
    CONCAT('`', REPLACE(t.table_schema, '`', '``'), '`.`', REPLACE(t.table_name, '`', '``'), '`'), v.view_definition) > 0)
SELECT CONCAT('is stored by ', t.engine, ', which has no transactions') FROM reached r
JOIN information_schema.tables t ON t.table_schema = r.table_schema AND t.table_name = r.table_name
JOIN information_schema.engines e ON e.engine = t.engine WHERE e.transactions <> 'YES'
UNION ALL
SELECT 'is a view whose definition the database user cannot see' FROM reached r
JOIN information_schema.views v ON v.table_schema = r.table_schema AND v.table_name = r.table_name
WHERE v.view_definition = ''

-- [storage]
SELECT COALESCE((SELECT transactions FROM information_schema.engines e WHERE e.engine = t.engine), 'NO')
FROM information_schema.tables t WHERE table_schema = ? AND table_name = ?

-- [write effects]
SELECT effect FROM (
  SELECT 'trigger' AS effect, event_object_schema AS home, event_object_table AS name FROM information_schema.triggers
  UNION SELECT 'cascade', unique_constraint_schema, referenced_table_name FROM information_schema.referential_constraints
  WHERE delete_rule NOT IN ('RESTRICT', 'NO ACTION')) effects
WHERE home = ? AND name = ?

-- [definition]
SELECT view_definition FROM information_schema.views WHERE table_schema = ? AND table_name = ?

-- [function text]
SELECT routine_definition FROM information_schema.routines WHERE routine_type = 'FUNCTION' AND LOWER(routine_name) = ?

-- [cascades]
-- MariaDB hides a key's rules from a user whose rights are on single tables. Such a key may do anything.
SELECT k.table_schema, k.table_name, k.constraint_name, k.column_name, k.referenced_column_name,
  COALESCE(r.delete_rule NOT IN ('RESTRICT', 'NO ACTION'), TRUE), COALESCE(r.update_rule NOT IN ('RESTRICT', 'NO ACTION'), TRUE),
  COALESCE(r.delete_rule LIKE 'SET %', TRUE)
FROM information_schema.key_column_usage k LEFT JOIN information_schema.referential_constraints r
  ON r.constraint_schema = k.constraint_schema AND r.table_name = k.table_name AND r.constraint_name = k.constraint_name
WHERE k.referenced_table_schema = ? AND k.referenced_table_name = ? ORDER BY k.ordinal_position

-- [counters]
SHOW SESSION STATUS WHERE variable_name IN ('Handler_write', 'Handler_update', 'Handler_delete', 'Com_insert',
  'Com_insert_select', 'Com_replace', 'Com_replace_select')

-- [row security]

-- [powers]
SELECT CONCAT('has the ', privilege_type, ' privilege') FROM information_schema.user_privileges
WHERE privilege_type IN ('SUPER', 'FILE')
  AND grantee = CONCAT('''', REPLACE(CURRENT_USER(), '@', '''@'''), '''')

-- [writable]
SELECT 1 FROM (
  SELECT grantee, privilege_type FROM information_schema.user_privileges
  UNION ALL SELECT grantee, privilege_type FROM information_schema.schema_privileges
  UNION ALL SELECT grantee, privilege_type FROM information_schema.table_privileges) granted
WHERE privilege_type IN ('INSERT', 'UPDATE', 'DELETE', 'DROP')
  AND grantee = CONCAT('''', REPLACE(CURRENT_USER(), '@', '''@'''), '''') LIMIT 1

-- [structure]
columns tables views schemata table_constraints key_column_usage referential_constraints check_constraints statistics

-- [functions]
abs acos add_months adddate addtime any_value ascii asin atan atan2 avg bin bin_to_uuid bit_and bit_count bit_length
bit_or bit_xor ceil ceiling char char_length character_length charset chr coalesce collation concat concat_ws conv
convert convert_tz cos cot count crc32 cume_dist curdate current_date current_time current_timestamp current_user
curtime database date date_add date_format date_sub datediff day dayname dayofmonth dayofweek dayofyear degrees
dense_rank elt exp export_set extract field find_in_set first_value floor format from_base64 from_days from_unixtime
get_format greatest group_concat hex hour if ifnull inet6_aton inet6_ntoa inet_aton inet_ntoa insert instr interval
is_ipv4 is_ipv6 is_uuid isnull json_array json_array_append json_array_insert json_arrayagg json_compact json_contains
json_contains_path json_depth json_detailed json_equals json_exists json_extract json_insert json_keys json_length
json_merge json_merge_patch json_merge_preserve json_normalize json_object json_objectagg json_overlaps json_pretty
json_query json_quote json_remove json_replace json_search json_set json_table json_type json_unquote json_valid
json_value lag last_day last_value lcase lead least left length ln localtime localtimestamp locate log log10 log2
lower lpad ltrim make_set makedate maketime max md5 median microsecond mid min minute mod month monthname
natural_sort_key now nth_value ntile nullif nvl nvl2 oct octet_length ord percent_rank percentile_cont percentile_disc
period_add period_diff pi point position pow power quarter quote radians rand rank regexp_instr regexp_like
regexp_replace regexp_substr repeat replace reverse right round row_number rpad rtrim schema sec_to_time second sha
sha1 sha2 sign sin soundex space sqrt st_area st_asgeojson st_astext st_aswkt st_contains st_distance
st_distance_sphere st_geomfromtext st_intersects st_length st_srid st_within st_x st_y std stddev stddev_pop
stddev_samp str_to_date strcmp subdate substr substring substring_index subtime sum sysdate tan time time_format
time_to_sec timediff timestamp timestampadd timestampdiff to_base64 to_char to_days to_seconds trim truncate ucase
unhex unix_timestamp upper user utc_date utc_time utc_timestamp uuid uuid_to_bin var_pop var_samp variance version
week weekday weekofyear year yearweek

-- [more functions]
aes_decrypt aes_encrypt astext aswkb aswkt coercibility column_add column_check column_create column_delete
column_exists column_get column_json column_list compress crc32c current_role decode_oracle extractvalue format_bytes
geometrycollection geomfromtext is_ipv4_compat is_ipv4_mapped json_loose json_schema_valid json_storage_size lengthb
linestring mbrcontains mbrcoveredby mbrdisjoint mbrequal mbrequals mbrintersects mbroverlaps mbrtouches mbrwithin
multilinestring multipoint multipolygon name_const pointfromtext polygon random_bytes session_user sformat st_asbinary
st_aswkb st_boundary st_buffer st_centroid st_collect st_convexhull st_crosses st_difference st_dimension st_disjoint
st_endpoint st_envelope st_equals st_exteriorring st_geohash st_geomcollfromtext st_geomcollfromwkb
st_geometrycollectionfromtext st_geometrycollectionfromwkb st_geometryfromtext st_geometryfromwkb st_geometryn
st_geometrytype st_geomfromgeojson st_geomfromwkb st_interiorringn st_intersection st_isclosed st_isempty st_isring
st_issimple st_isvalid st_latfromgeohash st_linefromtext st_linefromwkb st_linestringfromtext st_linestringfromwkb
st_longfromgeohash st_mlinefromtext st_mpointfromtext st_mpointfromwkb st_mpolyfromtext st_mpolyfromwkb
st_multilinestringfromtext st_multipointfromtext st_multipointfromwkb st_multipolygonfromtext st_multipolygonfromwkb
st_numgeometries st_numinteriorrings st_numpoints st_overlaps st_pointfromgeohash st_pointfromtext st_pointfromwkb
st_pointn st_pointonsurface st_polyfromtext st_polyfromwkb st_polygonfromtext st_polygonfromwkb st_relate st_simplify
st_startpoint st_symdifference st_touches st_union st_validate sys_guid system_user trim_oracle uncompress
uncompressed_length updatexml vec_distance vec_distance_cosine vec_distance_euclidean vec_fromtext vec_totext
weight_string x y
format_pico_time geomcollection json_schema_validation_report json_storage_free mbrcovers st_buffer_strategy
st_frechetdistance st_hausdorffdistance st_latitude st_lineinterpolatepoint st_lineinterpolatepoints st_longitude
st_makeenvelope st_mlinefromwkb st_pointatdistance st_swapxy st_transform
from_vector string_to_vector to_vector vector_dim vector_to_string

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
  NULL, NULL
FROM information_schema.tables

-- [routines]
SELECT 'CALL', routine_name, routine_schema, routine_name
FROM information_schema.routines WHERE routine_type = 'FUNCTION'

-- [columns]
SELECT column_name, column_type, is_nullable = 'YES', NULLIF(column_default, 'NULL'), column_comment
FROM information_schema.columns WHERE table_schema = ? AND table_name = ? ORDER BY ordinal_position

-- [keys]
SELECT CONCAT(constraint_name, referenced_table_name IS NULL),
  CASE WHEN referenced_table_name IS NOT NULL THEN 'FOREIGN' WHEN constraint_name = 'PRIMARY' THEN 'PRIMARY'
    ELSE 'UNIQUE' END,
  column_name, referenced_table_schema, referenced_table_name, referenced_column_name
FROM information_schema.key_column_usage WHERE table_schema = ? AND table_name = ?
ORDER BY constraint_name, ordinal_position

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

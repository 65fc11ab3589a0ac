-- [database]
SELECT pg_catalog.current_database()

-- [path]
SELECT pg_catalog.unnest(pg_catalog.current_schemas(true))

-- [tables]
SELECT n.nspname, c.relname,
  CASE WHEN c.relispartition THEN 'partition' WHEN c.relkind = 'v' THEN 'view'
    WHEN c.relkind = 'm' THEN 'materialized view' WHEN c.relkind = 'f' THEN 'foreign table'
    WHEN c.relkind = 'S' THEN 'sequence' ELSE 'table' END,
  d.description,
  CASE WHEN n.nspname IN ('pg_catalog', 'information_schema') OR n.nspname ~ '^pg_' OR c.relkind = 'S'
    OR c.relname ~ '^pg_stat_' THEN 'SYSTEM' ELSE 'USER' END,
  pn.nspname, p.relname
FROM pg_catalog.pg_class c
JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
LEFT JOIN pg_catalog.pg_description d
  ON d.objoid = c.oid AND d.classoid = 'pg_catalog.pg_class'::regclass AND d.objsubid = 0
LEFT JOIN pg_catalog.pg_inherits i ON i.inhrelid = c.oid AND i.inhseqno = 1
LEFT JOIN pg_catalog.pg_class p ON p.oid = i.inhparent
LEFT JOIN pg_catalog.pg_namespace pn ON pn.oid = p.relnamespace
WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f', 'S') AND c.relpersistence <> 't'

-- [routines]
-- Objects below 16384 came with the server.
WITH f AS (
  SELECT p.oid, p.proname, n.nspname, p.proargtypes[0] AS first, p.provariadic,
    p.pronargs >= 1 AND p.pronargs - p.pronargdefaults <= 1 AS unary,
    p.oid >= 16384 AS added,
    p.oid >= 16384 AND EXISTS (SELECT FROM pg_catalog.pg_depend d
      WHERE d.classid = 'pg_catalog.pg_proc'::regclass AND d.objid = p.oid AND d.deptype IN ('e', 'i')) AS packaged
  FROM pg_catalog.pg_proc p JOIN pg_catalog.pg_namespace n ON n.oid = p.pronamespace)
SELECT CASE WHEN packaged THEN 'EXTENSION' ELSE 'CALL' END, proname, nspname, proname FROM f WHERE added
UNION
SELECT CASE WHEN t.typtype IN ('c', 'd') OR t.typname IN ('record', 'any', 'anyelement', 'anynonarray',
    'anycompatible', 'anycompatiblenonarray') OR EXISTS (SELECT FROM pg_catalog.pg_cast k
      WHERE k.oid >= 16384 AND k.castcontext = 'i' AND k.casttarget = t.oid)
    THEN 'ROW_FIELD' ELSE 'FIELD' END, proname, nspname, proname
FROM f JOIN pg_catalog.pg_type t
  ON t.oid = CASE WHEN provariadic <> 0 AND first <> provariadic
    AND first = (SELECT typarray FROM pg_catalog.pg_type WHERE oid = provariadic) THEN provariadic ELSE first END
WHERE unary AND t.typname <> 'internal'
UNION
SELECT 'OPERATOR', o.oprname, nspname, proname
FROM pg_catalog.pg_operator o JOIN f ON f.oid = o.oprcode WHERE o.oid >= 16384 AND added AND NOT packaged
UNION
SELECT 'CAST', t.typname, nspname, proname
FROM pg_catalog.pg_cast k JOIN f ON f.oid = k.castfunc JOIN pg_catalog.pg_type t ON t.oid = k.casttarget
WHERE k.oid >= 16384 AND added AND NOT packaged

-- [columns]
SELECT a.attname, pg_catalog.format_type(a.atttypid, a.atttypmod), NOT a.attnotnull,
  CASE WHEN a.attgenerated = '' THEN pg_catalog.pg_get_expr(d.adbin, d.adrelid) END,
  pg_catalog.col_description(a.attrelid, a.attnum)
FROM pg_catalog.pg_attribute a
JOIN pg_catalog.pg_class c ON c.oid = a.attrelid
JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
LEFT JOIN pg_catalog.pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
WHERE n.nspname = ? AND c.relname = ? AND a.attnum > 0 AND NOT a.attisdropped
ORDER BY a.attnum

-- [keys]
SELECT k.conname, CASE k.contype WHEN 'p' THEN 'PRIMARY' WHEN 'u' THEN 'UNIQUE' ELSE 'FOREIGN' END,
  a.attname, tn.nspname, t.relname, ta.attname
FROM pg_catalog.pg_constraint k
JOIN pg_catalog.pg_class c ON c.oid = k.conrelid
JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
CROSS JOIN pg_catalog.generate_subscripts(k.conkey, 1) AS place
JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum = k.conkey[place]
LEFT JOIN pg_catalog.pg_class t ON t.oid = k.confrelid
LEFT JOIN pg_catalog.pg_namespace tn ON tn.oid = t.relnamespace
LEFT JOIN pg_catalog.pg_attribute ta ON ta.attrelid = t.oid AND ta.attnum = k.confkey[place]
WHERE n.nspname = ? AND c.relname = ? AND k.contype IN ('p', 'u', 'f')
ORDER BY k.conname, place

-- [powers]
SELECT 'is a superuser' FROM pg_catalog.pg_roles WHERE rolname = current_user AND rolsuper
UNION ALL
SELECT 'is a member of ' || r.rolname FROM pg_catalog.pg_roles r
WHERE r.rolname IN ('pg_read_server_files', 'pg_write_server_files', 'pg_execute_server_program')
  AND pg_catalog.pg_has_role(r.oid, 'member') AND pg_catalog.current_setting('is_superuser') = 'off'

-- [writable]
SELECT 1 FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
WHERE c.relkind IN ('r', 'p') AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
  AND pg_catalog.has_table_privilege(c.oid, 'INSERT, UPDATE, DELETE, TRUNCATE') LIMIT 1

-- [structure]
columns tables views schemata table_constraints key_column_usage constraint_column_usage referential_constraints
check_constraints sequences pg_tables pg_views pg_matviews pg_indexes pg_class pg_namespace pg_attribute pg_type
pg_enum pg_constraint pg_index pg_inherits pg_description pg_stat_user_tables pg_stat_user_indexes pg_timezone_names

-- [function schemas]
pg_catalog

-- [functions]
abbrev abs acos acosd acosh age any_value area array_agg array_append array_cat array_dims array_fill array_length
array_lower array_ndims array_position array_positions array_prepend array_remove array_replace array_reverse
array_sample array_shuffle array_sort array_to_json array_to_string array_to_tsvector array_upper ascii asin asind
asinh atan atan2 atan2d atand atanh avg bit bit_and bit_count bit_length bit_or bit_xor bool bool_and bool_or
bound_box box bpchar broadcast btrim cardinality casefold cash_words cbrt ceil ceiling center char char_length
character_length chr cidr circle clock_timestamp coalesce concat concat_ws convert convert_from convert_to corr cos
cosd cosh cot cotd count covar_pop covar_samp crc32 crc32c cume_dist current_database current_schema current_schemas
current_time current_timestamp current_user date date_add date_bin date_part date_subtract date_trunc datemultirange
daterange decode degrees dense_rank diagonal diameter difference div dmetaphone encode enum_first enum_last enum_range
erf erfc every exp extract factorial family first_value float4 float8 floor format gamma gcd gen_random_uuid
generate_series generate_subscripts get_bit get_byte get_current_ts_config getdatabaseencoding greatest hashtext
height host hostmask inet_merge inet_same_family initcap int2 int4 int4multirange int4range int8 int8multirange
int8range interval is_normalized isclosed isempty isfinite ishorizontal isopen isparallel isperp isvertical json_agg
json_agg_strict json_array json_array_elements json_array_elements_text json_array_length json_arrayagg
json_build_array json_build_object json_each json_each_text json_exists json_extract_path json_extract_path_text
json_object json_object_agg json_object_keys json_objectagg json_populate_record json_populate_recordset json_query
json_scalar json_serialize json_strip_nulls json_to_record json_to_recordset json_to_tsvector json_typeof json_value
jsonb_agg jsonb_agg_strict jsonb_array_elements jsonb_array_elements_text jsonb_array_length jsonb_build_array
jsonb_build_object jsonb_each jsonb_each_text jsonb_exists jsonb_exists_all jsonb_exists_any jsonb_extract_path
jsonb_extract_path_text jsonb_insert jsonb_object jsonb_object_agg jsonb_object_keys jsonb_path_exists
jsonb_path_exists_tz jsonb_path_match jsonb_path_match_tz jsonb_path_query jsonb_path_query_array
jsonb_path_query_array_tz jsonb_path_query_first jsonb_path_query_first_tz jsonb_path_query_tz jsonb_populate_record
jsonb_populate_recordset jsonb_pretty jsonb_set jsonb_set_lax jsonb_strip_nulls jsonb_to_record jsonb_to_recordset
jsonb_to_tsvector jsonb_typeof justify_days justify_hours justify_interval lag last_value lcm lead least left length
levenshtein lgamma like like_escape line ln localtime localtimestamp log log10 lower lower_inc lower_inf lpad lseg
ltrim macaddr macaddr8 macaddr8_set7bit make_date make_interval make_time make_timestamp make_timestamptz masklen max
md5 metaphone min min_scale mod mode money multirange name netmask network normalize now npoints nth_value ntile
nullif num_nonnulls num_nulls numeric nummultirange numnode numrange octet_length oid overlaps overlay parse_ident
path pclose percent_rank percentile_cont percentile_disc pg_column_size pg_input_is_valid pg_size_bytes pg_size_pretty
pg_typeof phraseto_tsquery pi plainto_tsquery point polygon popen position pow power querytree quote_ident
quote_literal quote_nullable radians radius random random_normal range_agg range_intersect_agg range_merge rank
regexp_count regexp_instr regexp_like regexp_match regexp_matches regexp_replace regexp_split_to_array
regexp_split_to_table regexp_substr regr_avgx regr_avgy regr_count regr_intercept regr_r2 regr_slope regr_sxx regr_sxy
regr_syy repeat replace reverse right round row_number row_to_json rpad rtrim scale session_user set_bit set_byte
set_masklen setweight sha224 sha256 sha384 sha512 sign similar_escape similar_to_escape similarity sin sind sinh slope
soundex split_part sqrt starts_with statement_timestamp stddev stddev_pop stddev_samp strict_word_similarity
string_agg string_to_array string_to_table strip strpos substr substring sum tan tand tanh text time timeofday
timestamp timestamptz timetz timezone to_ascii to_bin to_char to_date to_hex to_json to_jsonb to_number to_oct
to_timestamp to_tsquery to_tsvector transaction_timestamp translate trim trim_array trim_scale trunc ts_delete
ts_filter ts_headline ts_lexize ts_parse ts_rank ts_rank_cd ts_token_type tsmultirange tsquery_phrase tsrange
tstzmultirange tstzrange tsvector_to_array unaccent unistr unnest upper upper_inc upper_inf uuid_extract_timestamp
uuid_extract_version uuidv4 uuidv7 var_pop var_samp varchar variance version websearch_to_tsquery width width_bucket
word_similarity xml xml_is_well_formed xml_is_well_formed_content xml_is_well_formed_document xmlagg xmlcomment
xmlconcat xmlexists xmlforest xpath xpath_exists

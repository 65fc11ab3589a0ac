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
  (SELECT pg_catalog.json_agg(ARRAY[pn.nspname, p.relname] ORDER BY i.inhseqno) FROM pg_catalog.pg_inherits i
    JOIN pg_catalog.pg_class p ON p.oid = i.inhparent JOIN pg_catalog.pg_namespace pn ON pn.oid = p.relnamespace
    WHERE i.inhrelid = c.oid),
  c.oid::text || ' ' || pg_catalog.count(*) OVER (PARTITION BY c.relname) || ' '
    || (SELECT pg_catalog.count(*) FROM pg_catalog.pg_inherits i WHERE i.inhrelid = c.oid OR i.inhparent = c.oid) || ';',
  c.relkind IN ('v', 'm')
FROM pg_catalog.pg_class c
JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
LEFT JOIN pg_catalog.pg_description d
  ON d.objoid = c.oid AND d.classoid = 'pg_catalog.pg_class'::regclass AND d.objsubid = 0
WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f', 'S') AND c.relpersistence <> 't'

-- [stamps]
-- A namesake in another schema may take a table's place, and a new parent or child may bring rules. Each change of a
-- column or of a view's query makes a new row in the catalog, and a key that refers to the table makes a trigger.
SELECT c.oid::text || ' ' || pg_catalog.count(*) OVER (PARTITION BY c.relname) || ' '
  || (SELECT pg_catalog.count(*) FROM pg_catalog.pg_inherits i WHERE i.inhrelid = c.oid OR i.inhparent = c.oid) || ';'
  || c.relnamespace::text
  || ARRAY(SELECT a.xmin FROM pg_catalog.pg_attribute a WHERE a.attrelid = c.oid AND a.attnum > 0 ORDER BY a.attnum)::text
  || ARRAY(SELECT r.xmin FROM pg_catalog.pg_rewrite r WHERE r.ev_class = c.oid ORDER BY r.rulename)::text
  || ARRAY(SELECT t.oid FROM pg_catalog.pg_trigger t WHERE t.tgrelid = c.oid ORDER BY t.tgname)::text
FROM pg_catalog.pg_class c
WHERE c.relname = ANY (?::name[]) AND c.relkind IN ('r', 'p', 'v', 'm', 'f', 'S') AND c.relpersistence <> 't'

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
  pg_catalog.col_description(a.attrelid, a.attnum),
  CASE WHEN a.attgenerated <> '' THEN 'GENERATED' WHEN a.attidentity = 'a' THEN 'GENERATED AUTO_INCREMENT'
    WHEN a.attidentity <> '' THEN 'AUTO_INCREMENT' ELSE '' END
    || CASE WHEN a.attcollation IN (0, 100) THEN '' ELSE ' OWN_COLLATION' END,
  EXISTS (SELECT FROM pg_catalog.pg_constraint k
    WHERE k.conrelid = c.oid AND k.contype = 'p' AND a.attnum = ANY (k.conkey)),
  CASE WHEN base.domain THEN pg_catalog.format_type(base.type, base.modifier) || base.brackets END,
  (SELECT pg_catalog.json_agg(e.enumlabel ORDER BY e.enumsortorder) FROM pg_catalog.pg_enum e
    WHERE e.enumtypid = base.type)
FROM pg_catalog.pg_attribute a
JOIN pg_catalog.pg_class c ON c.oid = a.attrelid
JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
LEFT JOIN pg_catalog.pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
CROSS JOIN LATERAL (
  WITH RECURSIVE under (depth, type, modifier, brackets, domain) AS (
    SELECT 0, a.atttypid, a.atttypmod, '', false
    UNION ALL
    SELECT u.depth + 1, CASE t.typtype WHEN 'd' THEN t.typbasetype ELSE t.typelem END,
      CASE t.typtype WHEN 'd' THEN t.typtypmod ELSE u.modifier END,
      u.brackets || CASE t.typtype WHEN 'd' THEN '' ELSE '[]' END, u.domain OR t.typtype = 'd'
    FROM under u JOIN pg_catalog.pg_type t ON t.oid = u.type
    WHERE t.typtype = 'd' OR (t.typcategory = 'A' AND t.typelem <> 0))
  SELECT * FROM under ORDER BY depth DESC LIMIT 1) base
WHERE n.nspname = ? AND c.relname = ? AND a.attnum > 0 AND NOT a.attisdropped
ORDER BY a.attnum

-- [column names]
SELECT n.nspname, c.relname, a.attname
FROM pg_catalog.pg_attribute a
JOIN pg_catalog.pg_class c ON c.oid = a.attrelid
JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND a.attnum > 0 AND NOT a.attisdropped
ORDER BY a.attrelid, a.attnum

-- [indexes]
SELECT x.relname, i.indisprimary, i.indisunique,
  COALESCE(a.attname, pg_catalog.pg_get_indexdef(x.oid, place, true)), NULLIF(m.amname, 'btree'),
  pg_catalog.pg_get_indexdef(x.oid, 0, true)
FROM pg_catalog.pg_index i
JOIN pg_catalog.pg_class x ON x.oid = i.indexrelid
JOIN pg_catalog.pg_am m ON m.oid = x.relam
JOIN pg_catalog.pg_class c ON c.oid = i.indrelid
JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
CROSS JOIN pg_catalog.generate_series(1, i.indnkeyatts) AS place
LEFT JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum = i.indkey[place - 1]
WHERE n.nspname = ? AND c.relname = ? AND i.indisvalid
ORDER BY x.relname, place

-- [row security]
WITH RECURSIVE reads (oid) AS (
  SELECT c.oid FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
  WHERE n.nspname = ? AND c.relname = ?
  UNION
  SELECT d.refobjid FROM reads JOIN pg_catalog.pg_rewrite r ON r.ev_class = reads.oid AND r.ev_type = '1'
  JOIN pg_catalog.pg_depend d ON d.objid = r.oid AND d.classid = 'pg_catalog.pg_rewrite'::regclass
    AND d.refclassid = 'pg_catalog.pg_class'::regclass)
SELECT 'Row security is on, so rows may be hidden: counts and sums cover only those that the database user may see.'
FROM reads JOIN pg_catalog.pg_class c USING (oid) WHERE c.relrowsecurity LIMIT 1

-- [keys]
-- A key to a partitioned table has a copy for each partition, which is left out.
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
  AND NOT (k.conparentid <> 0 AND k.contype = 'f' AND EXISTS (SELECT FROM pg_catalog.pg_constraint whole
    WHERE whole.conrelid = k.conrelid AND whole.contype = 'f' AND whole.conkey = k.conkey
      AND whole.confrelid <> k.confrelid AND whole.confrelid IN (SELECT pg_catalog.pg_partition_ancestors(k.confrelid))))
ORDER BY k.conname, place

-- [no rollback]
WITH RECURSIVE reached(oid) AS (
  SELECT c.oid FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
  WHERE n.nspname = ? AND c.relname = ?
  UNION
  SELECT below FROM reached JOIN (
    SELECT inhparent, inhrelid FROM pg_catalog.pg_inherits
    UNION ALL
    SELECT r.ev_class, d.refobjid FROM pg_catalog.pg_rewrite r JOIN pg_catalog.pg_depend d ON d.objid = r.oid
    WHERE d.classid = 'pg_catalog.pg_rewrite'::regclass AND d.refclassid = 'pg_catalog.pg_class'::regclass
  ) AS link(above, below) ON above = reached.oid)
SELECT 'keeps its rows in a foreign table' FROM reached JOIN pg_catalog.pg_foreign_table f ON f.ftrelid = reached.oid

-- [write effects]
WITH target AS (
  SELECT c.oid, c.relhasrules AND c.relkind <> 'v' AS rules
  FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
  WHERE n.nspname = ? AND c.relname = ?)
SELECT 'trigger' FROM target
WHERE rules OR EXISTS (SELECT FROM pg_catalog.pg_trigger WHERE tgrelid = target.oid AND NOT tgisinternal)
UNION SELECT 'cascade' FROM target JOIN pg_catalog.pg_constraint ON confrelid = target.oid
WHERE confdeltype IN ('c', 'n', 'd')
UNION SELECT 'row security' FROM target WHERE pg_catalog.row_security_active(target.oid)

-- [rows are hidden]
SELECT 1 FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
WHERE n.nspname = ? AND c.relname = ? AND pg_catalog.row_security_active(c.oid)

-- [changes]
SELECT (SELECT coalesce(sum(n_tup_ins + n_tup_upd + n_tup_del), 0) FROM pg_catalog.pg_stat_xact_user_tables)
WHERE pg_catalog.current_setting('track_counts')::boolean

-- [versions]
WITH RECURSIVE family (oid) AS (
  SELECT c.oid FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
  WHERE n.nspname = ? AND c.relname = ?
  UNION
  SELECT i.inhrelid FROM family JOIN pg_catalog.pg_inherits i ON i.inhparent = family.oid)
SELECT pg_catalog.sum(pg_catalog.pg_stat_get_xact_tuples_updated(oid) + pg_catalog.pg_stat_get_xact_tuples_deleted(oid)),
  pg_catalog.sum(pg_catalog.pg_stat_get_xact_tuples_updated(oid) + pg_catalog.pg_stat_get_xact_tuples_inserted(oid))
FROM family HAVING pg_catalog.current_setting('track_counts')::boolean AND pg_catalog.count(*) > 0

-- [removed versions]
WITH RECURSIVE family (oid) AS (
  SELECT c.oid FROM (VALUES %s) named (home, name)
  JOIN pg_catalog.pg_namespace n ON n.nspname = CAST(named.home AS name)
  JOIN pg_catalog.pg_class c ON c.relnamespace = n.oid AND c.relname = CAST(named.name AS name)
  UNION
  SELECT i.inhrelid FROM family JOIN pg_catalog.pg_inherits i ON i.inhparent = family.oid)
SELECT pg_catalog.sum(pg_catalog.pg_stat_get_xact_tuples_updated(oid) + pg_catalog.pg_stat_get_xact_tuples_deleted(oid))
FROM family HAVING pg_catalog.current_setting('track_counts')::boolean

-- [only readable columns]
SELECT a.attname FROM pg_catalog.pg_attribute a
JOIN pg_catalog.pg_class c ON c.oid = a.attrelid JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
WHERE n.nspname = ? AND c.relname = ? AND a.attnum > 0 AND NOT a.attisdropped
  AND NOT pg_catalog.has_table_privilege(c.oid, 'SELECT') AND pg_catalog.has_column_privilege(c.oid, a.attnum, 'SELECT')

-- [cascades]
-- A key to a partitioned table has a copy for each partition, and one from such a table a copy in each.
WITH RECURSIVE family (oid) AS (
  SELECT c.oid FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
  WHERE n.nspname = ? AND c.relname = ?
  UNION
  SELECT i.inhrelid FROM family JOIN pg_catalog.pg_inherits i ON i.inhparent = family.oid)
SELECT n.nspname, c.relname, k.oid, a.attname, pa.attname, k.confdeltype IN ('c', 'n', 'd'), k.confupdtype IN ('c', 'n', 'd'),
  k.confdeltype IN ('n', 'd')
FROM family JOIN pg_catalog.pg_constraint k ON k.confrelid = family.oid
JOIN pg_catalog.pg_class c ON c.oid = k.conrelid
JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
CROSS JOIN pg_catalog.generate_subscripts(k.conkey, 1) AS place
JOIN pg_catalog.pg_attribute a ON a.attrelid = k.conrelid AND a.attnum = k.conkey[place]
JOIN pg_catalog.pg_attribute pa ON pa.attrelid = k.confrelid AND pa.attnum = k.confkey[place]
WHERE NOT EXISTS (SELECT FROM pg_catalog.pg_constraint whole JOIN family ON family.oid = whole.confrelid WHERE whole.oid = k.conparentid)
ORDER BY k.oid, place

-- [function text]
SELECT CASE WHEN l.lanname IN ('sql', 'plpgsql') THEN pg_catalog.pg_get_functiondef(p.oid) END
FROM pg_catalog.pg_proc p JOIN pg_catalog.pg_language l ON l.oid = p.prolang
WHERE pg_catalog.lower(p.proname) = ? AND p.oid >= 16384

-- [session]
-- All of it ends with the transaction. The path is fixed first, or under another role "$user" would lead elsewhere.
SELECT pg_catalog.set_config(key, value, true) FROM (
  SELECT 'search_path', coalesce(pg_catalog.string_agg(pg_catalog.quote_ident(name), ','), '')
  FROM pg_catalog.unnest(pg_catalog.current_schemas(false)) name
  UNION ALL SELECT key, value FROM pg_catalog.json_each_text(?::json)
  ORDER BY 1) setting(key, value)

-- [definition]
SELECT pg_catalog.pg_get_viewdef(c.oid) FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
WHERE n.nspname = ? AND c.relname = ? AND c.relkind IN ('v', 'm')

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

-- [more functions]
-- Those behind the built-in operators and casts, and other immutable ones on plain values.
anytextcat array_eq array_ge array_gt array_larger array_le array_lt array_ne array_smaller arraycontained
arraycontains arrayoverlap bitand bitcat bitcmp biteq bitge bitgt bitle bitlt bitne bitnot bitor bitshiftleft
bitshiftright bitxor booland_statefunc booleq boolge boolgt boolle boollt boolne boolor_statefunc box_above
box_above_eq box_add box_below box_below_eq box_center box_contain box_contain_pt box_contained box_distance box_div
box_eq box_ge box_gt box_intersect box_le box_left box_lt box_mul box_overabove box_overbelow box_overlap box_overleft
box_overright box_right box_same box_sub bpchar_larger bpchar_pattern_ge bpchar_pattern_gt bpchar_pattern_le
bpchar_pattern_lt bpchar_smaller bpcharcmp bpchareq bpcharge bpchargt bpchariclike bpcharicnlike bpcharicregexeq
bpcharicregexne bpcharle bpcharlike bpcharlt bpcharne bpcharnlike bpcharregexeq bpcharregexne byteacat byteacmp byteaeq
byteage byteagt byteale bytealike bytealt byteane byteanlike cash_cmp cash_div_cash cash_div_flt4 cash_div_flt8
cash_div_int2 cash_div_int4 cash_div_int8 cash_eq cash_ge cash_gt cash_le cash_lt cash_mi cash_mul_flt4 cash_mul_flt8
cash_mul_int2 cash_mul_int4 cash_mul_int8 cash_ne cash_pl cashlarger cashsmaller chareq charge chargt charle charlt
charne cideq circle_above circle_add_pt circle_below circle_center circle_contain circle_contain_pt circle_contained
circle_distance circle_div_pt circle_eq circle_ge circle_gt circle_le circle_left circle_lt circle_mul_pt circle_ne
circle_overabove circle_overbelow circle_overlap circle_overleft circle_overright circle_right circle_same
circle_sub_pt close_ls close_lseg close_pb close_pl close_ps close_sb date_cmp date_cmp_timestamp date_eq
date_eq_timestamp date_eq_timestamptz date_ge date_ge_timestamp date_ge_timestamptz date_gt date_gt_timestamp
date_gt_timestamptz date_larger date_le date_le_timestamp date_le_timestamptz date_lt date_lt_timestamp
date_lt_timestamptz date_mi date_mi_interval date_mii date_ne date_ne_timestamp date_ne_timestamptz date_pl_interval
date_pli date_smaller daterange_canonical daterange_subdiff datetime_pl datetimetz_pl dcbrt dexp dist_bp dist_bs
dist_cpoint dist_cpoly dist_lp dist_ls dist_pathp dist_pb dist_pc dist_pl dist_polyc dist_polyp dist_ppath dist_ppoly
dist_ps dist_sb dist_sl dist_sp dlog1 dlog10 dpow dround dsqrt dtrunc elem_contained_by_multirange
elem_contained_by_range enum_cmp enum_eq enum_ge enum_gt enum_larger enum_le enum_lt enum_ne enum_smaller float48div
float48eq float48ge float48gt float48le float48lt float48mi float48mul float48ne float48pl float4abs float4div float4eq
float4ge float4gt float4larger float4le float4lt float4mi float4mul float4ne float4pl float4smaller float4um float4up
float84div float84eq float84ge float84gt float84le float84lt float84mi float84mul float84ne float84pl float8abs
float8div float8eq float8ge float8gt float8larger float8le float8lt float8mi float8mul float8ne float8pl float8smaller
float8um float8up flt4_mul_cash flt8_mul_cash hash_array hash_array_extended hash_multirange hash_multirange_extended
hash_numeric hash_numeric_extended hash_range hash_range_extended hash_record hash_record_extended hashbpchar
hashbpcharextended hashchar hashcharextended hashenum hashenumextended hashfloat4 hashfloat4extended hashfloat8
hashfloat8extended hashinet hashinetextended hashint2 hashint2extended hashint4 hashint4extended hashint8
hashint8extended hashmacaddr hashmacaddr8 hashmacaddr8extended hashmacaddrextended hashname hashnameextended hashoid
hashoidextended hashoidvector hashoidvectorextended hashtextextended hashtid hashtidextended in_range inetand inetmi
inetmi_int8 inetnot inetor inetpl int24div int24eq int24ge int24gt int24le int24lt int24mi int24mul int24ne int24pl
int28div int28eq int28ge int28gt int28le int28lt int28mi int28mul int28ne int28pl int2_mul_cash int2abs int2and int2div
int2eq int2ge int2gt int2int4_sum int2larger int2le int2lt int2mi int2mod int2mul int2ne int2not int2or int2pl int2shl
int2shr int2smaller int2um int2up int2xor int42div int42eq int42ge int42gt int42le int42lt int42mi int42mul int42ne
int42pl int48div int48eq int48ge int48gt int48le int48lt int48mi int48mul int48ne int48pl int4_mul_cash int4abs int4and
int4div int4eq int4ge int4gt int4inc int4larger int4le int4lt int4mi int4mod int4mul int4ne int4not int4or int4pl
int4range_canonical int4range_subdiff int4shl int4shr int4smaller int4um int4up int4xor int82div int82eq int82ge
int82gt int82le int82lt int82mi int82mul int82ne int82pl int84div int84eq int84ge int84gt int84le int84lt int84mi
int84mul int84ne int84pl int8_mul_cash int8abs int8and int8dec int8dec_any int8div int8eq int8ge int8gt int8inc
int8inc_any int8inc_float8_float8 int8larger int8le int8lt int8mi int8mod int8mul int8ne int8not int8or int8pl
int8pl_inet int8range_canonical int8range_subdiff int8shl int8shr int8smaller int8um int8up int8xor integer_pl_date
inter_lb inter_sb inter_sl interval_cmp interval_div interval_eq interval_ge interval_gt interval_hash
interval_hash_extended interval_larger interval_le interval_lt interval_mi interval_mul interval_ne interval_pl
interval_pl_date interval_pl_time interval_pl_timestamp interval_pl_timestamptz interval_pl_timetz interval_smaller
interval_um json_array_element json_array_element_text json_object_agg_strict json_object_agg_unique json_object_field
json_object_field_text jsonb_array_element jsonb_array_element_text jsonb_cmp jsonb_concat jsonb_contained
jsonb_contains jsonb_delete jsonb_delete_path jsonb_eq jsonb_ge jsonb_gt jsonb_hash jsonb_hash_extended jsonb_le
jsonb_lt jsonb_ne jsonb_object_agg_strict jsonb_object_agg_unique jsonb_object_field jsonb_object_field_text
jsonb_path_exists_opr jsonb_path_match_opr jsonpath line_distance line_eq line_horizontal line_interpt line_intersect
line_parallel line_perp line_vertical lseg_center lseg_distance lseg_eq lseg_ge lseg_gt lseg_horizontal lseg_interpt
lseg_intersect lseg_le lseg_length lseg_lt lseg_ne lseg_parallel lseg_perp lseg_vertical macaddr8_and macaddr8_cmp
macaddr8_eq macaddr8_ge macaddr8_gt macaddr8_le macaddr8_lt macaddr8_ne macaddr8_not macaddr8_or macaddr_and
macaddr_cmp macaddr_eq macaddr_ge macaddr_gt macaddr_le macaddr_lt macaddr_ne macaddr_not macaddr_or mul_d_interval
multirange_adjacent_multirange multirange_adjacent_range multirange_after_multirange multirange_after_range
multirange_before_multirange multirange_before_range multirange_cmp multirange_contained_by_multirange
multirange_contained_by_range multirange_contains_elem multirange_contains_multirange multirange_contains_range
multirange_eq multirange_ge multirange_gt multirange_intersect multirange_intersect_agg_transfn multirange_le
multirange_lt multirange_minus multirange_ne multirange_overlaps_multirange multirange_overlaps_range
multirange_overleft_multirange multirange_overleft_range multirange_overright_multirange multirange_overright_range
multirange_union nameeq nameeqtext namege namegetext namegt namegttext nameiclike nameicnlike nameicregexeq
nameicregexne namele nameletext namelike namelt namelttext namene namenetext namenlike nameregexeq nameregexne
network_cmp network_eq network_ge network_gt network_larger network_le network_lt network_ne network_overlap
network_smaller network_sub network_subeq network_sup network_supeq notlike numeric_abs numeric_add numeric_cmp
numeric_div numeric_div_trunc numeric_eq numeric_exp numeric_ge numeric_gt numeric_inc numeric_larger numeric_le
numeric_ln numeric_log numeric_lt numeric_mod numeric_mul numeric_ne numeric_power numeric_smaller numeric_sqrt
numeric_sub numeric_uminus numeric_uplus numrange_subdiff oideq oidge oidgt oidlarger oidle oidlt oidne oidsmaller
oidvectoreq oidvectorge oidvectorgt oidvectorle oidvectorlt oidvectorne on_pb on_pl on_ppath on_ps on_sb on_sl path_add
path_add_pt path_contain_pt path_distance path_div_pt path_inter path_length path_mul_pt path_n_eq path_n_ge path_n_gt
path_n_le path_n_lt path_npoints path_sub_pt pg_char_to_encoding pg_client_encoding pg_collation_for
pg_column_compression pg_encoding_to_char pg_lsn point_above point_add point_below point_distance point_div point_eq
point_horiz point_left point_mul point_ne point_right point_sub point_vert poly_above poly_below poly_center
poly_contain poly_contain_pt poly_contained poly_distance poly_left poly_npoints poly_overabove poly_overbelow
poly_overlap poly_overleft poly_overright poly_right poly_same pt_contained_circle pt_contained_poly range_adjacent
range_adjacent_multirange range_after range_after_multirange range_before range_before_multirange range_cmp
range_contained_by range_contained_by_multirange range_contains range_contains_elem range_contains_multirange range_eq
range_ge range_gt range_intersect range_intersect_agg_transfn range_le range_lt range_minus range_ne range_overlaps
range_overlaps_multirange range_overleft range_overleft_multirange range_overright range_overright_multirange
range_union record_eq record_ge record_gt record_image_eq record_image_ge record_image_gt record_image_le
record_image_lt record_image_ne record_le record_lt record_ne text_ge text_gt text_larger text_le text_lt
text_pattern_ge text_pattern_gt text_pattern_le text_pattern_lt text_smaller textanycat textcat texteq texteqname
textgename textgtname texticlike texticnlike texticregexeq texticregexne textlen textlename textlike textltname textne
textnename textnlike textregexeq textregexne tideq tidge tidgt tidlarger tidle tidlt tidne tidsmaller time_cmp time_eq
time_ge time_gt time_hash time_hash_extended time_larger time_le time_lt time_mi_interval time_mi_time time_ne
time_pl_interval time_smaller timedate_pl timestamp_cmp timestamp_cmp_date timestamp_eq timestamp_eq_date
timestamp_eq_timestamptz timestamp_ge timestamp_ge_date timestamp_ge_timestamptz timestamp_gt timestamp_gt_date
timestamp_gt_timestamptz timestamp_hash timestamp_hash_extended timestamp_larger timestamp_le timestamp_le_date
timestamp_le_timestamptz timestamp_lt timestamp_lt_date timestamp_lt_timestamptz timestamp_mi timestamp_mi_interval
timestamp_ne timestamp_ne_date timestamp_ne_timestamptz timestamp_pl_interval timestamp_smaller timestamptz_cmp
timestamptz_eq timestamptz_eq_date timestamptz_eq_timestamp timestamptz_ge timestamptz_ge_date timestamptz_ge_timestamp
timestamptz_gt timestamptz_gt_date timestamptz_gt_timestamp timestamptz_larger timestamptz_le timestamptz_le_date
timestamptz_le_timestamp timestamptz_lt timestamptz_lt_date timestamptz_lt_timestamp timestamptz_mi
timestamptz_mi_interval timestamptz_ne timestamptz_ne_date timestamptz_ne_timestamp timestamptz_pl_interval
timestamptz_smaller timetz_cmp timetz_eq timetz_ge timetz_gt timetz_hash timetz_hash_extended timetz_larger timetz_le
timetz_lt timetz_mi_interval timetz_ne timetz_pl_interval timetz_smaller timetzdate_pl treat ts_debug ts_match_qv
ts_match_tq ts_match_tt ts_match_vq tsq_mcontained tsq_mcontains tsquery tsquery_and tsquery_cmp tsquery_eq tsquery_ge
tsquery_gt tsquery_le tsquery_lt tsquery_ne tsquery_not tsquery_or tsrange_subdiff tstzrange_subdiff tsvector
tsvector_cmp tsvector_concat tsvector_eq tsvector_ge tsvector_gt tsvector_le tsvector_lt tsvector_ne uuid_cmp uuid_eq
uuid_ge uuid_gt uuid_hash uuid_hash_extended uuid_le uuid_lt uuid_ne varbit varbitcmp varbiteq varbitge varbitgt
varbitle varbitlt varbitne xid xid8_larger xid8_smaller xid8cmp xid8eq xid8ge xid8gt xid8le xid8lt xid8ne xideq
xideqint4 xidneq xidneqint4 xmlattributes xmlconcat2 xmlelement xmlnamespaces xmlparse xmlpi xmlroot xmlserialize
xmltable xmltext
-- PostGIS, without those that take the name of a table.
box2d box3d geography geometry geometrytype geomfromewkb geomfromewkt postgis_lib_version postgis_version
st_3dclosestpoint st_3ddfullywithin st_3ddistance st_3ddwithin st_3dextent st_3dintersects st_3dlength
st_3dlineinterpolatepoint st_3dlongestline st_3dmakebox st_3dmaxdistance st_3dperimeter st_3dshortestline st_addmeasure
st_addpoint st_affine st_angle st_area st_area2d st_asbinary st_asencodedpolyline st_asewkb st_asewkt st_asflatgeobuf
st_asgeobuf st_asgeojson st_asgml st_ashexewkb st_askml st_aslatlontext st_asmarc21 st_asmvt st_asmvtgeom st_assvg
st_astext st_astwkb st_asx3d st_azimuth st_bdmpolyfromtext st_bdpolyfromtext st_boundary st_boundingdiagonal
st_box2dfromgeohash st_buffer st_buildarea st_centroid st_chaikinsmoothing st_cleangeometry st_clipbybox2d
st_closestpoint st_closestpointofapproach st_clusterdbscan st_clusterintersecting st_clusterkmeans st_clusterwithin
st_collect st_collectionextract st_collectionhomogenize st_combinebbox st_concavehull st_contains st_containsproperly
st_convexhull st_coorddim st_coveredby st_covers st_cpawithin st_crosses st_curvetoline st_delaunaytriangles
st_dfullywithin st_difference st_dimension st_disjoint st_distance st_distancecpa st_distancesphere st_distancespheroid
st_dump st_dumppoints st_dumprings st_dumpsegments st_dwithin st_endpoint st_envelope st_equals st_expand st_extent
st_exteriorring st_filterbym st_flipcoordinates st_force2d st_force3d st_force3dm st_force3dz st_force4d
st_forcecollection st_forcecurve st_forcepolygonccw st_forcepolygoncw st_forcerhr st_forcesfs st_frechetdistance
st_fromflatgeobuf st_generatepoints st_geogfromtext st_geogfromwkb st_geographyfromtext st_geohash st_geomcollfromtext
st_geomcollfromwkb st_geometricmedian st_geometryfromtext st_geometryn st_geometrytype st_geomfromewkb st_geomfromewkt
st_geomfromgeohash st_geomfromgeojson st_geomfromgml st_geomfromkml st_geomfrommarc21 st_geomfromtext st_geomfromtwkb
st_geomfromwkb st_gmltosql st_hasarc st_hausdorffdistance st_hexagon st_hexagongrid st_interiorringn
st_interpolatepoint st_intersection st_intersects st_isclosed st_iscollection st_isempty st_ispolygonccw st_ispolygoncw
st_isring st_issimple st_isvalid st_isvaliddetail st_isvalidreason st_isvalidtrajectory st_length st_length2d
st_length2dspheroid st_lengthspheroid st_letters st_linecrossingdirection st_linefromencodedpolyline
st_linefrommultipoint st_linefromtext st_linefromwkb st_lineinterpolatepoint st_lineinterpolatepoints
st_linelocatepoint st_linemerge st_linestringfromwkb st_linesubstring st_linetocurve st_locatealong st_locatebetween
st_locatebetweenelevations st_longestline st_m st_makebox2d st_makeenvelope st_makeline st_makepoint st_makepointm
st_makepolygon st_makevalid st_maxdistance st_maximuminscribedcircle st_memcollect st_memsize st_memunion
st_minimumboundingcircle st_minimumboundingradius st_minimumclearance st_minimumclearanceline st_mlinefromtext
st_mlinefromwkb st_mpointfromtext st_mpointfromwkb st_mpolyfromtext st_mpolyfromwkb st_multi st_multilinefromwkb
st_multilinestringfromtext st_multipointfromtext st_multipointfromwkb st_multipolyfromwkb st_multipolygonfromtext
st_ndims st_node st_normalize st_npoints st_nrings st_numgeometries st_numinteriorring st_numinteriorrings
st_numpatches st_numpoints st_offsetcurve st_orderingequals st_orientedenvelope st_overlaps st_patchn st_perimeter
st_perimeter2d st_point st_pointfromgeohash st_pointfromtext st_pointfromwkb st_pointinsidecircle st_pointm st_pointn
st_pointonsurface st_points st_pointz st_pointzm st_polyfromtext st_polyfromwkb st_polygon st_polygonfromtext
st_polygonfromwkb st_polygonize st_project st_quantizecoordinates st_reduceprecision st_relate st_relatematch
st_removepoint st_removerepeatedpoints st_reverse st_rotate st_rotatex st_rotatey st_rotatez st_scale st_scroll
st_segmentize st_seteffectivearea st_setpoint st_setsrid st_sharedpaths st_shiftlongitude st_shortestline st_simplify
st_simplifypolygonhull st_simplifypreservetopology st_simplifyvw st_snap st_snaptogrid st_split st_square st_squaregrid
st_srid st_startpoint st_subdivide st_summary st_swapordinates st_symdifference st_symmetricdifference st_tileenvelope
st_touches st_transform st_translate st_transscale st_triangulatepolygon st_unaryunion st_union st_voronoilines
st_voronoipolygons st_within st_wkbtosql st_wkttosql st_wrapx st_x st_xmax st_xmin st_y st_ymax st_ymin st_z st_zmax
st_zmflag st_zmin
-- pgvector, pg_trgm and fuzzystrmatch.
array_to_halfvec array_to_sparsevec array_to_vector binary_quantize cosine_distance daitch_mokotoff dmetaphone_alt
halfvec hamming_distance inner_product jaccard_distance l1_distance l2_distance l2_norm l2_normalize
levenshtein_less_equal show_limit show_trgm similarity_dist similarity_op sparsevec strict_word_similarity_op subvector
vector vector_add vector_concat vector_dims vector_l2_squared_distance vector_mul vector_negative_inner_product
vector_norm vector_sub word_similarity_op
-- New in PostgreSQL 16 and 17.
json_table merge_action json_object_agg_unique_strict jsonb_object_agg_unique_strict jsonb_populate_record_valid
system_user unicode_assigned unicode_version
-- citext, hstore and ltree.
akeys avals citext defined each exist hstore hstore_to_array hstore_to_json hstore_to_json_loose hstore_to_jsonb
hstore_to_jsonb_loose hstore_to_matrix lca ltree2text nlevel skeys slice subltree subpath svals text2ltree

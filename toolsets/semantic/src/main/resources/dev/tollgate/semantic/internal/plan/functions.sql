-- [aggregates]
any_value approx_count_distinct approx_quantile arg_max arg_min array_agg avg bit_and bit_or bit_xor bool_and bool_or
corr count count_if covar_pop covar_samp every first group_concat json_agg json_arrayagg json_group_array
json_group_object json_object_agg json_objectagg jsonb_agg jsonb_object_agg last list listagg max max_by mean median min
min_by mode percentile_cont percentile_disc product quantile_cont quantile_disc std stddev stddev_pop stddev_samp
string_agg sum total var_pop var_samp variance

-- The start of the period that the time {} is in. Weeks start on Monday.

-- [standard]
year CAST(date_trunc('year', {}) AS date)
quarter CAST(date_trunc('quarter', {}) AS date)
month CAST(date_trunc('month', {}) AS date)
week CAST(date_trunc('week', {}) AS date)
day CAST(date_trunc('day', {}) AS date)
hour date_trunc('hour', {})
minute date_trunc('minute', {})

-- [mysql]
year makedate(year({}), 1)
quarter date_add(makedate(year({}), 1), INTERVAL (quarter({}) - 1) QUARTER)
month CAST(date_format({}, '%Y-%m-01') AS date)
week date_sub(date({}), INTERVAL (weekday({})) DAY)
day date({})
hour CAST(date_format({}, '%Y-%m-%d %H:00:00') AS datetime)
minute CAST(date_format({}, '%Y-%m-%d %H:%i:00') AS datetime)

-- [sqlite]
year date({}, 'start of year')
quarter date({}, 'start of month', '-' || ((strftime('%m', {}) - 1) % 3) || ' months')
month date({}, 'start of month')
week date({}, '-6 days', 'weekday 1')
day date({})
hour strftime('%Y-%m-%dT%H:00:00', {})
minute strftime('%Y-%m-%dT%H:%M:00', {})

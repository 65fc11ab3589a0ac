-- A type, and after each " | " a value that is stored in a column of it.

-- [postgres setup]
CREATE TYPE mood AS ENUM ('a,b', '{c}')
CREATE TYPE _looks AS ENUM ('{1,2}')
CREATE TYPE pair AS (n int, s text)
CREATE DOMAIN amount AS numeric(30, 2)
CREATE DOMAIN area AS box

-- [postgres]
int2 | -32768
int4 | 2147483647
int8 | -9223372036854775808 | 9007199254740993
numeric | 0.10 | 1e-400 | 1e40 | 'NaN' | '-Infinity' | 0.1234567890123456789
float4 | 1.1 | 3.4028235e38 | '-0' | 'Infinity' | 1e-45
float8 | 0.30000000000000004 | 5e-324 | 'NaN' | 1.7976931348623157e308
money | -1234.5
bool | true | false
oid | 4294967295
text | '' | 'NULL' | E'a\tb\\' | '😀 "q"'
char(4) | 'a'
"char" | 'x'
name | 'n'
bytea | '\x00ff' | ''
date | '0044-03-15 BC' | '5874897-12-31' | '-infinity' | '1582-10-10'
time | '24:00' | '01:02:03.000004'
timetz | '01:02:03+05:30:10'
timestamp | '2024-03-10 02:30:00.5' | '0044-03-15 01:02 BC' | '294276-12-31' | 'infinity'
timestamptz | '2024-11-03 06:30+00' | '1500-01-01 00:00+00' | '0044-03-15 01:02+00 BC'
interval | '-1 year 2 days -00:00:00.000003'
uuid | '80000000-0000-0000-0000-000000000001'
inet | '10.0.0.1/8' | '::1'
cidr | '10/8'
macaddr | '08:00:2b:01:02:03'
macaddr8 | '08:00:2b:01:02:03:04:05'
bit(3) | '010'
bit(1) | '1'
varbit | '' | '0010'
point | '(1,2)'
line | '{1,2,3}'
lseg | '(1,2),(3,4)'
box | '(1,2),(3,4)'
path | '[(1,2),(3,4)]'
polygon | '(1,2),(3,4),(5,1)'
circle | '<(1,2),3>'
xml | '<a b="c">d</a>'
json | '{"a":1,"a":2}' | '"\ud800"' | '[1e400, 9007199254740993, 0.1234567890123456789, "\u0000\ud83d\ude00"]' | '1e999999999'
jsonb | '{"":[{},[],null,true,1.50]}' | '"text"'
jsonpath | '$.a[*]'
tsvector | 'a:1 b'
tsquery | 'a & !b'
int4range | '[1,5)' | 'empty'
tstzrange | '[2024-01-01 00:00+00,)'
nummultirange | '{[1.5,2],(3,4)}'
pg_lsn | '16/B374D848'
tid | '(1,2)'
xid8 | '18446744073709551615'
mood | 'a,b' | '{c}'
_looks | '{1,2}'
pair | '(1,"a,""b")' | '(,)'
amount | 12345678901234567890.50
area | '(1,2),(3,4)'

-- [mariadb and mysql setup]
SET sql_mode = 'ALLOW_INVALID_DATES'

-- [mariadb and mysql]
TINYINT(1) | 2 | -128
SMALLINT UNSIGNED | 65535
MEDIUMINT | -8388608
INT(5) ZEROFILL | 42
BIGINT | -9223372036854775808
BIGINT UNSIGNED | 18446744073709551615
DECIMAL(65, 30) | 0.1 | -12345678901234567890.123456789012345678901234567891
FLOAT | 1.1 | 1e38
DOUBLE | 0.30000000000000004e0 | 1.7976931348623157e308
BIT(1) | 1
BIT(64) | 18446744073709551615
DATE | '0000-00-00' | '2025-00-00' | '2025-02-31' | '1582-10-10' | '0001-01-01'
DATETIME | '2025-01-00 00:00:00' | '0000-00-00 00:00:00' | '2025-02-31 10:00:00' | '2024-03-10 02:30:00' | '0000-01-01 00:00:00' | '0000-00-00 01:00:00'
DATETIME(6) | '2025-00-10 00:00:00.000050' | '1582-10-10 00:00:10'
TIMESTAMP(3) NULL | '0000-00-00 00:00:00' | '2024-03-10 02:30:00.05'
TIME | '-838:59:59' | '00:00:00' | '24:00:00'
TIME(3) | '-00:00:01.05' | '100:00:00'
YEAR | 0 | 2155
CHAR(3) | '' | 'ż😀'
VARCHAR(9) CHARACTER SET latin1 | 'é€ '
TEXT | 'a\0b'
ENUM('a', '1') | 'no such' | '1'
SET('a', 'b') | 'a,b' | ''
JSON | '{"a":1,"a":2}' | '[1.50, 9007199254740993, {"b": null}]'
BINARY(3) | x'00ff'
VARBINARY(3) | x'' | x'c328'
BLOB | x'00'
POINT | POINT(1, 2)
GEOMETRY | LINESTRING(POINT(1, 2), POINT(3, 4))

-- [mariadb]
UUID | '123e4567-e89b-12d3-a456-426614174000'
INET4 | '10.0.0.1'
INET6 | '::1'

-- [sqlite]
INTEGER | -9223372036854775808 | 'text' | 1.5 | x'00'
REAL | 0.5 | 1e999 | -1e999 | 1e300
NUMERIC | '1.50' | '0x10'
TEXT | '' | 'ż😀' | CAST(x'c328' AS TEXT) | char(65533) | 007
BLOB | x'' | x'00ff' | 'text'
BOOLEAN | 2 | 'true'
DATE | '2025-02-31' | 1700000000 | 2460000.5
TIMESTAMP | '2024-03-10 02:30:00'
JSON | '{"a":[1.5]}' | '{"a":1} x' | '' | 'plain' | '{"a":1,"a":2}' | 7

-- [duckdb]
BOOLEAN | true
TINYINT | -128
UTINYINT | 255
SMALLINT | -32768
USMALLINT | 65535
INTEGER | -2147483648
UINTEGER | 4294967295
BIGINT | -9223372036854775808
UBIGINT | 18446744073709551615
HUGEINT | -170141183460469231731687303715884105727
UHUGEINT | '340282366920938463463374607431768211455'
BIGNUM | '-123456789012345678901234567890123456789012345'
DECIMAL(4, 4) | -0.05
DECIMAL(38, 10) | -1.5 | '1234567890123456789012345678.0123456789'
FLOAT | 1.1 | 'nan' | '-inf' | 1e38
DOUBLE | 0.30000000000000004 | 5e-324 | 'inf'
VARCHAR | '' | 'NULL' | 'null' | ' a, ''b''\' | '[{(=:")}]' | 'ż😀'
ENUM('a, b', 'c)''') | 'a, b' | 'c)'''
BLOB | '' | '\x00''a,\x5c\xff'
BIT | '0010'
UUID | '80000000-0000-0000-0000-000000000001'
JSON | '{"a": "x,]\"", "b": [1, {}]}' | '"s"' | '{"a":1,"a":2}' | '9007199254740993'
DATE | '0044-03-15 (BC)' | '5877641-06-25' | '1582-10-10' | 'infinity' | '-infinity'
TIME | '24:00:00' | '01:02:03.000004' | '00:00:00'
TIME_NS | '01:02:03.123456789'
TIMETZ | '01:02:03+05:30:10' | '01:02:03+00' | '01:02:03-05'
TIMESTAMP | '0044-03-15 (BC) 01:02:03' | '294246-01-01' | '1969-12-31 23:59:59.5' | '2024-03-10 02:30:00' | '1582-10-10' | '-infinity'
TIMESTAMPTZ | '2024-11-03 06:30:00+00' | '2024-03-10 02:30:00+00' | 'infinity' | '1500-01-01 00:00:00+00' | '0044-03-15 (BC) 01:02:03+00'
TIMESTAMP_S | '1960-01-01 00:00:01' | '2024-03-10 02:30:00'
TIMESTAMP_MS | '1960-01-01 00:00:00.001' | 'infinity' | '-infinity'
TIMESTAMP_NS | '1960-01-01 00:00:00.123456789' | 'infinity' | '-infinity'
INTERVAL | '1 month -2 days 3 microseconds'
GEOMETRY | 'POINT(1 2)'

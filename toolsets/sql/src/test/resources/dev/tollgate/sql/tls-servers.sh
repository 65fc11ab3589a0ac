#!/usr/bin/env bash
# Runs a PostgreSQL or a MariaDB with TLS on loopback, in the current folder, until standard input closes.
set -euo pipefail
engine=$1 port=$2 here=$PWD
exec 3>&1 >log 2>&1

key() { openssl ecparam -name prime256v1 -genkey -noout -out "$1.key"; }
for ca in ca other; do
  key $ca
  openssl req -x509 -key $ca.key -subj /CN=$ca -days 2 -out $ca.crt
done
issue() {
  openssl req -new -key "$1.key" -subj "/CN=$2" |
    openssl x509 -req -CA ca.crt -CAkey ca.key -CAcreateserial -days 2 -extfile <(echo "subjectAltName=DNS:$2") -out "$1.crt"
}
key server && issue server localhost
key ec && issue ec holder
openssl genrsa -traditional -out rsa.key 2048 && issue rsa holder
openssl pkcs8 -topk8 -nocrypt -in rsa.key -out pkcs8.key
openssl pkcs8 -topk8 -passout pass:sesame -in rsa.key -out sealed.key
printf '[ca]\ndefault_ca=own\n[own]\ndatabase=index\ndefault_md=sha256\ndefault_crl_days=2\n' >ca.conf
touch index
authority=(openssl ca -config ca.conf -cert ca.crt -keyfile ca.key)
"${authority[@]}" -gencrl -out empty.crl
"${authority[@]}" -revoke server.crt
"${authority[@]}" -gencrl -out revoked.crl
mkdir data
cp server.key server.crt ca.crt data

as=()
if [ "$engine" = postgres ]; then
  bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
  if [ "$(id -u)" = 0 ]; then
    chmod 755 . && chown -R postgres data
    as=(runuser -u postgres --)
  fi
  "${as[@]}" "$bin/initdb" -N -D data/db -U boss -A trust -E UTF8
  printf '%s\n' 'local all boss trust' 'hostssl all holder all cert' 'hostssl all careful all scram-sha-256' \
    'host all ann all scram-sha-256' 'local all ann scram-sha-256' >data/db/pg_hba.conf
  "${as[@]}" "$bin/pg_ctl" -D data/db -w start -o "-p $port -h 127.0.0.1 -k $here/data -c ssl=on \
    -c ssl_cert_file=../server.crt -c ssl_key_file=../server.key -c ssl_ca_file=../ca.crt" </dev/null 3>&-
  trap '"${as[@]}" "$bin/pg_ctl" -D data/db -m immediate stop' EXIT
  psql -X -h "$here/data" -p "$port" -U boss postgres <<<"
    CREATE USER ann PASSWORD 'p@ss:/+w'; CREATE USER careful PASSWORD 'pw'; CREATE USER holder;
    CREATE DATABASE shop; CREATE DATABASE ann; CREATE DATABASE \"a b+c\";"
else
  own=(--no-defaults --user="$(id -un)" --datadir="$here/data/db" --innodb-log-file-size=4M)
  mariadb-install-db "${own[@]}" --skip-test-db --auth-root-authentication-method=normal
  mariadbd "${own[@]}" --socket="$here/data/socket" --port="$port" --bind-address=127.0.0.1 \
    --ssl-cert="$here/server.crt" --ssl-key="$here/server.key" --ssl-ca="$here/ca.crt" </dev/null 3>&- &
  trap 'kill -9 $!; wait' EXIT
  client=(--no-defaults --socket="$here/data/socket" -u root)
  for _ in {1..300}; do mariadb-admin "${client[@]}" ping && break || sleep 0.1; done
  mariadb "${client[@]}" -e "CREATE DATABASE shop; CREATE USER ann IDENTIFIED BY 'pw', careful IDENTIFIED BY 'pw';
    ALTER USER careful REQUIRE SSL; CREATE USER holder REQUIRE X509; GRANT SELECT ON shop.* TO ann, careful, holder"
fi
echo ready >&3
cat >/dev/null

// SELECT * on 100 and on 10 million rows, and a lookup with a row filter, on each engine. The measuring is in the SQL toolset's tests, beside its fixtures.
import { execFileSync } from 'node:child_process';
import { root } from '../acceptance/support.js';
import { runJava } from './gate.js';
import { note } from './measure.js';

export function rows() {
  execFileSync('mvn', ['-q', '-Dquick', '-DskipTests', 'package'], { cwd: root, stdio: 'pipe' });
  const engines = ['postgres', 'sqlite', 'duckdb', ...(process.env.TOLLGATE_TEST_MARIADB ? ['mariadb'] : [])];
  const output = runJava('toolsets/sql/target/test-classes:testkit/target/classes:server/target/lib/*', ['dev.tollgate.sql.SqlBenchmark', ...engines]);
  for (const [, measure, figures] of output.matchAll(/^(\w+: (?:SELECT|by key).*?) +(median.*)$/gm)) note(measure, figures.replace(/ +/g, ' '));
}

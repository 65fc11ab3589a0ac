// SELECT * on 100 and on 10 million rows, and what row filters cost, on each engine. The measuring is in the SQL toolset's tests, beside its fixtures.
import { execFileSync } from 'node:child_process';
import { root } from '../acceptance/support.js';
import { runJava } from './gate.js';
import { note } from './measure.js';

const CLASSES = 'toolsets/sql/target/test-classes:testkit/target/classes:server/target/lib/*';
const ifSet = (engine) => (process.env[`TOLLGATE_TEST_${engine.toUpperCase()}`] ? [engine] : []);

export function rows() {
  execFileSync('mvn', ['-q', '-Dquick', '-DskipTests', 'package'], { cwd: root, stdio: 'pipe' });
  const engines = ['postgres', 'sqlite', 'duckdb', ...ifSet('mariadb')];
  const output = runJava(CLASSES, ['dev.tollgate.sql.SqlBenchmark', ...engines])
    + runJava(CLASSES, ['dev.tollgate.sql.OwnRowsBenchmark', ...engines, ...ifSet('mysql'), 'rules']);
  for (const [, measure, figures] of output.matchAll(/^(\w+: .*?) +(median.*)$/gm)) note(measure, figures.replace(/ +/g, ' '));
}

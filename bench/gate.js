import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, scratch } from '../acceptance/support.js';
import { row } from './measure.js';

/** Builds the Java benchmarks, and runs one of their main classes on JAVA_HOME's JDK, or else the default one. */
export function runJava(args, env) {
  execFileSync('mvn', ['-q', '-Pbench', '-Dquick', '-DskipTests', '-pl', 'bench', '-am', 'package'], { cwd: root, stdio: 'pipe' });
  const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin/java') : 'java';
  execFileSync(java, ['-XX:+UseSerialGC', '-cp', `${root}/bench/target/classes:${root}/bench/target/lib/*`, ...args], { env, stdio: 'pipe' });
}

export function gate() {
  const folder = scratch();
  runJava(['org.openjdk.jmh.Main', '-rf', 'json', '-rff', join(folder, 'jmh.json')], { ...process.env, TOLLGATE_HOME: folder });
  for (const { params, primaryMetric } of JSON.parse(readFileSync(join(folder, 'jmh.json'), 'utf8'))) {
    const receipts = params.receipts === 'true';
    row(`The gate alone, with a rule and a budget, ${receipts ? 'with' : 'without'} the receipt`, 'µs', { Tollgate: primaryMetric.score }, { atMost: receipts ? undefined : 20 });
  }
}

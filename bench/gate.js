import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, scratch } from '../acceptance/support.js';
import { row } from './measure.js';

/** Runs Java in the project's root, on JAVA_HOME's JDK or else the default one, and gives its output. */
export function runJava(classpath, args, env = process.env) {
  const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin/java') : 'java';
  return execFileSync(java, ['-XX:+UseSerialGC', '-cp', classpath, ...args], { cwd: root, env, stdio: 'pipe', encoding: 'utf8' });
}

/** Builds the benchmarks' module, and runs one of its main classes. */
export function runBenchmark(args, env) {
  execFileSync('mvn', ['-q', '-Pbench', '-Dquick', '-DskipTests', '-pl', 'bench', '-am', 'package'], { cwd: root, stdio: 'pipe' });
  runJava('bench/target/classes:bench/target/lib/*', args, env);
}

export function gate() {
  const folder = scratch();
  runBenchmark(['org.openjdk.jmh.Main', '-rf', 'json', '-rff', join(folder, 'jmh.json')], { ...process.env, TOLLGATE_HOME: folder });
  for (const { params, primaryMetric } of JSON.parse(readFileSync(join(folder, 'jmh.json'), 'utf8'))) {
    const receipts = params.receipts === 'true';
    row(`The gate alone, with a rule and a budget, ${receipts ? 'with' : 'without'} the receipt, the tool on ${params.ownThread === 'true' ? 'its own' : 'the same'} thread`, 'µs', { Tollgate: primaryMetric.score }, { atMost: receipts ? undefined : 20 });
  }
}

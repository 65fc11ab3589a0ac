// The SQL edition's self-contained archive, on a machine with no Java.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { lacking, root, scratch } from '../support.js';
import { bundles, CLASS_LOG, pack, usedCache, withoutJava } from './support.js';

describe('the SQL archive, which its user cannot write to', { skip: lacking(bundles) }, () => {
  const folder = scratch();
  const unpacked = join(folder, 'my tools/tollgate-sql');
  const env = withoutJava(folder);
  const identity = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  const run = (args, more = {}) => spawnSync(join(unpacked, 'tollgate'), args,
    { ...identity, cwd: folder, encoding: 'utf8', maxBuffer: 1 << 26, env: { ...env, ...more } });
  const cached = (options = '', more = {}) => usedCache(run(['--version'], { _JAVA_OPTIONS: `${CLASS_LOG} ${options}`, ...more }).stderr);

  before(() => {
    chmodSync(folder, 0o777);
    mkdirSync(join(folder, 'my tools'));
    execFileSync('tar', ['xzf', pack('archive', 'tollgate-sql')[0], '-C', join(folder, 'my tools')]);
    writeFileSync(join(folder, 'sales.csv'), 'item,count\ntea,3\nżur,4\n');
  });

  test('starts from its own cache, on a machine with much memory too', () => {
    assert.ok(cached());
    assert.ok(cached('-XX:MaxRAM=256g'));
  });

  test('leaves its cache aside for other options or other jars', (t) => {
    assert.ok(!cached('', { TOLLGATE_JAVA_OPTS: '-XX:+UseCompactObjectHeaders' }));
    copyFileSync(join(unpacked, 'lib/bcprov.jar'), join(unpacked, 'lib/added.jar'));
    t.after(() => rmSync(join(unpacked, 'lib/added.jar')));
    assert.equal(run(['--version']).stdout, 'tollgate 0.1.0\n');
    assert.ok(!cached());
  });

  test('queries a data file, and offers no Python', () => {
    assert.match(run(['call', 'query', '{"sql": "SELECT sum(count) * 1001 FROM sales"}', '--db', 'sales.csv']).stdout, /7007/);
    assert.doesNotMatch(run(['tools', '--db', 'sales.csv']).stdout, /python/);
  });

  test('writes starter configs that pass the check', () => {
    for (const [file, ...flags] of [['bare.yaml'], ['sales.yaml', '--db', 'sales.csv']]) {
      assert.equal(run(['init', file, ...flags]).status, 0);
      const { status, stdout, stderr } = run(['check', '--config', file]);
      assert.equal(status, 0, stdout + stderr);
    }
  });

  test('says where Python is', () => {
    writeFileSync(join(folder, 'python.yaml'), 'toolsets: {py: {type: python}}');
    assert.match(run(['tools', '--config', 'python.yaml']).stderr, /full edition/);
    assert.match(run(['example']).stderr, /full edition/);
  });

  test('gives a service the charsets, locales and providers of the whole JDK', () => {
    const release = execFileSync('sh', ['-c', 'grep -l \'^JAVA_VERSION="25\' /usr/lib/jvm/*/release'], { encoding: 'utf8' }).split('\n')[0];
    const jdk = (tool, ...args) => execFileSync(join(release, '../bin', tool), args, { cwd: folder, encoding: 'utf8' });
    copyFileSync(join(import.meta.dirname, 'Platform.java.txt'), join(folder, 'Platform.java'));
    jdk('javac', '-d', 'classes', 'Platform.java');
    writeFileSync(join(folder, 'hook.yaml'), 'toolsets: {jdk: {type: hook, class: Platform, classpath: [classes], allowed_methods: [describe]}}');
    const { stdout, stderr } = run(['call', 'describe', '--config', 'hook.yaml']);
    assert.equal(stdout.trim(), jdk('java', '-cp', `classes:${unpacked}/lib/*`, 'Platform'), stderr);
  });
});

test('each platform keeps its own native libraries, and no others', { skip: lacking(bundles) }, () => {
  const lib = join(root, 'server/target/lib');
  const jars = readdirSync(lib).filter((jar) => /^(duckdb_jdbc|sqlite-jdbc|python-resources)-/.test(jar));
  const expected = {
    'linux-x64': /linux.amd64|Linux\/x86_64/,
    'linux-arm64': /linux_arm64|[Ll]inux\/aarch64/,
    'darwin-x64': /osx_universal|Mac\/x86_64/,
    'darwin-arm64': /osx_universal|(Mac|darwin)\/aarch64/,
  };
  for (const [platform, own] of Object.entries(expected)) {
    const folder = scratch();
    jars.forEach((jar) => copyFileSync(join(lib, jar), join(folder, jar)));
    execFileSync(join(root, 'packaging/keep-natives'), [platform, folder]);
    const natives = jars.flatMap((jar) => execFileSync('jar', ['tf', join(folder, jar)], { encoding: 'utf8' }).split('\n'))
      .filter((name) => /\.(so|so_\w+|dylib|dll|pyd)$/.test(name));
    assert.deepEqual(natives.filter((name) => !own.test(name)), [], platform);
    assert.equal(natives.filter((name) => /duckdb|sqlitejdbc/.test(name)).length, 2, platform);
  }
});

// The launcher, from the archive and from a clone.
import assert from 'node:assert/strict';
import { execFile, execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, chmodSync, existsSync, mkdirSync, readdirSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { promisify } from 'node:util';
import { home, lacking, root, scratch } from './support.js';

const archive = join(root, 'server/target/tollgate-0.1.0.tar.gz');
const PING = '{"jsonrpc":"2.0","id":1,"method":"ping"}\n';
const PONG = '{"jsonrpc":"2.0","id":1,"result":{}}\n';

describe('the archive, read-only and without Maven', { skip: lacking({ 'the archive of mvn package': existsSync(archive) }) }, () => {
  const folder = scratch();
  const unpacked = join(folder, 'my tools');
  const user = join(folder, 'user');
  // Root could write anywhere, so it tests as nobody.
  const identity = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  const run = (args, more = {}, input = '') => spawnSync(join(unpacked, 'tollgate'), args,
    { ...identity, cwd: '/', input, encoding: 'utf8', env: { HOME: user, PATH: `${join(folder, 'bin')}:/usr/bin:/bin`, LANG: 'C', ...more } });

  before(() => {
    [unpacked, user, join(folder, 'bin')].forEach((path) => mkdirSync(path));
    symlinkSync('/bin/false', join(folder, 'bin/mvn'));
    execFileSync('tar', ['xzf', archive, '-C', unpacked, '--strip-components=1']);
    execFileSync('chmod', ['-R', 'a+rX,a-w', unpacked]);
    process.prependOnceListener('exit', () => execFileSync('chmod', ['-R', 'u+w', unpacked]));
    chmodSync(folder, 0o755);
    chmodSync(user, 0o777);
    writeFileSync(join(folder, 'time.yaml'), 'toolsets: {time: {type: time}}');
  });

  const config = ['--config', join(folder, 'time.yaml')];

  test('makes its start-up cache, and survives damage to it', () => {
    assert.equal(run(['check', ...config]).status, 0);
    const caches = join(user, '.tollgate/cache/jvm');
    const cache = join(caches, readdirSync(caches)[0], 'classes');
    const usesCache = () => /dev\.tollgate\S+ source: shared objects file/.test(run(['--version'], { _JAVA_OPTIONS: '-Xlog:class+load:stderr:none' }).stderr.slice(0, 1e6));
    assert.ok(usesCache());
    execFileSync('dd', ['if=/dev/urandom', `of=${cache}`, 'bs=1M', 'seek=1', 'count=20', 'conv=notrunc', 'status=none']);
    utimesSync(cache, 0, 0);
    assert.ok(!usesCache());
    assert.equal(run(['--version']).stdout, 'tollgate 0.1.0\n');
    assert.equal(run(['check', ...config]).status, 0);
    assert.ok(usesCache());
  });

  test("starts Python's worker from the cache that check made, with GraalPy mended", () => {
    assert.equal(run(['check']).status, 0);
    assert.match(execFileSync('find', [user, '-name', 'classes.jsa'], { encoding: 'utf8' }), /graalpy/);
    const { stdout, stderr } = run(['call', 'run_python_code', '{"python_code": "1 // 0.1"}']);
    assert.match(stdout, /\n9\.0\n/);
    assert.doesNotMatch(stderr, /did not start/);
  });

  test('passes the example', () => {
    const { status, stdout, stderr } = run(['example']);
    assert.equal(status, 0, stdout + stderr);
    assert.match(stdout, /Żabka Deli[^]*All 12 steps/);
  });

  test('keeps what the JVM prints off standard output', () => {
    const { stdout, stderr, status } = run(['stdio', ...config], { _JAVA_OPTIONS: '-Xlog:gc:stdout' }, PING);
    assert.deepEqual([status, stdout], [0, PONG]);
    assert.match(stderr, /Using Serial/);
  });

  test('reads arguments as UTF-8 in the C locale, and explains a wrong JAVA_HOME', () => {
    assert.match(run(['call', 'żółw', ...config]).stdout, /There is no tool "żółw"/);
    assert.match(run(['--version'], { JAVA_HOME: folder }).stderr, /is not a JDK 17 or newer/);
  });
});

test('a clone in a path with spaces builds once for two launches, through a symlink, and again after a change', async () => {
  const folder = scratch();
  const clone = join(folder, 'my projects/toll gate');
  const link = join(folder, 'tollgate');
  execFileSync('git', ['clone', '-q', `file://${root}`, clone]);
  symlinkSync('my projects/toll gate/tollgate', link);
  const env = home({});
  const run = (...args) => promisify(execFile)(link, args, { env, cwd: '/' });
  const builds = (outcomes) => outcomes.filter(({ stderr }) => stderr.includes('tollgate: building')).length;

  const both = await Promise.all([run('--version'), run('--version')]);
  assert.deepEqual(both.map(({ stdout }) => stdout), ['tollgate 0.1.0\n', 'tollgate 0.1.0\n']);
  assert.equal(builds(both), 1);
  assert.equal(builds([await run('--version')]), 0);
  appendFileSync(join(clone, 'core/src/main/java/dev/tollgate/Tool.java'), '\n');
  assert.equal(builds([await run('check')]), 1);
  assert.match((await run('example')).stdout, /All 12 steps/);
});

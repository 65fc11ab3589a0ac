// The files of `npm pack`, installed outside the checkout, with no Java on the PATH and no registry.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { before, describe, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { lacking, listen, scratch } from '../support.js';
import { bundles, CLASS_LOG, pack, textOf, usedCache, withoutJava } from './support.js';

const PING = '{"jsonrpc":"2.0","id":1,"method":"ping"}\n';
const PONG = '{"jsonrpc":"2.0","id":1,"result":{}}';

describe('the npm packages', { skip: lacking(bundles) }, () => {
  const folder = scratch();
  const env = { ...withoutJava(folder, ['node', 'npm', 'npx', 'bwrap']), npm_config_offline: 'true', npm_config_update_notifier: 'false' };
  const options = { cwd: folder, env, encoding: 'utf8', maxBuffer: 1 << 26 };
  const launcher = join(folder, 'node_modules/.bin/tollgate');
  const config = ['--config', join(folder, 'time.yaml')];
  const servers = () => spawnSync('pgrep', ['-f', `^${folder}/.*cli.Main`], { encoding: 'utf8' }).stdout;
  let files;

  before(() => {
    files = pack('npm', 'tollgate');
    writeFileSync(join(folder, 'package.json'), '{}');
    writeFileSync(join(folder, 'time.yaml'), 'toolsets: {time: {type: time}}');
    writeFileSync(join(folder, 'sales.csv'), 'item,count\ntea,3\nżur,4\n');
    writeFileSync(join(folder, 'older.cjs'), 'delete process.execve;');
    execFileSync('npm', ['install', '--no-audit', ...files], options);
  });

  test('start from the shipped cache, though npm has changed the times of the jars', () => {
    assert.ok(usedCache(spawnSync(launcher, ['--version'], { ...options, env: { ...env, _JAVA_OPTIONS: CLASS_LOG } }).stderr));
  });

  test('serve a query and a script to a client whose config is one npx line', async (t) => {
    const client = new Client({ name: 'acceptance', version: '1' });
    const faults = [];
    client.onerror = (error) => faults.push(error);
    t.after(() => client.close());
    await client.connect(new StdioClientTransport({ command: 'npx', args: ['tollgate-mcp', 'stdio', '--db', 'sales.csv'], cwd: folder, env }));
    const call = async (name, values) => textOf(await client.callTool({ name, arguments: values }, undefined, { timeout: 180_000 }));
    assert.match(await call('query', { sql: 'SELECT item FROM sales WHERE count = 4' }), /żur/);
    const script = `import sqlite3, zlib, hashlib, xml.etree.ElementTree as E
[sqlite3.connect(":memory:").execute("select 6 * 7").fetchone()[0], "日".encode("shift_jis").hex(), E.fromstring("<a/>").tag,
 zlib.decompress(zlib.compress(b"z")).decode(), hashlib.sha256(b"").hexdigest()[:4]]`;
    assert.match(await call('run_python_code', { python_code: script }), /42,\s*"93fa",\s*"a",\s*"z",\s*"e3b0"/);
    assert.deepEqual(faults, []);
  });

  const ways = {
    'in the place of Node.js': { command: [launcher], env },
    'under a Node.js without execve': { command: [launcher], env: { ...env, NODE_OPTIONS: `--require ${join(folder, 'older.cjs')}` } },
    'through npx': { command: ['npx', 'tollgate-mcp'], env },
  };
  for (const [way, { command: [program, ...first], env: its }] of Object.entries(ways)) {
    const start = (args, more) => spawnSync(program, [...first, ...args], { ...options, env: its, ...more });

    test(`${way}, write only the protocol, end with the input, and pass on the exit code`, () => {
      const { status, stdout, stderr } = start(['stdio', ...config], { input: PING, env: { ...its, _JAVA_OPTIONS: '-Xlog:gc:stdout' } });
      assert.deepEqual([status, stdout], [0, `${PONG}\n`]);
      assert.match(stderr, /Using Serial/);
      assert.equal(start(['--no-such-flag']).status, 2);
    });

    for (const signal of ['SIGTERM', 'SIGINT']) {
      // The shell that npx starts may sit out a SIGINT. A terminal sends it to the whole group.
      const group = program === 'npx' && signal === 'SIGINT';
      test(`${way}, stop on ${signal} while the input stays open`, async (t) => {
        // Node.js would close a pipe of the child's own as soon as that exits.
        const input = spawn('cat');
        t.after(() => input.kill());
        const child = spawn(program, [...first, 'stdio', ...config], { cwd: folder, env: its, detached: true, stdio: [input.stdout, 'pipe', 'ignore'] });
        input.stdin.write(PING);
        assert.deepEqual(await once(createInterface(child.stdout), 'line'), [PONG]);
        assert.notEqual(servers(), '');
        process.kill(group ? -child.pid : child.pid, signal);
        await once(child, 'close');
        assert.equal(servers(), '');
      });
    }
  }

  test('pass SIGHUP on to an HTTP server, which goes on serving', async () => {
    const server = await listen(launcher, ['streamable-http', '--port', '0', ...config], ways['under a Node.js without execve'].env);
    const before = server.log();
    server.child.kill('SIGHUP');
    while (!/config/i.test(server.log().slice(before.length))) await setTimeout(50);
    assert.equal((await fetch(new URL('/healthz', server.url))).status, 200);
    await server.stop();
    assert.equal(servers(), '');
  });

  test('name the platform package when it is missing', () => {
    const alone = scratch();
    execFileSync('tar', ['xzf', files[0], '-C', alone]);
    const { status, stdout, stderr } = spawnSync(join(alone, 'package/tollgate.js'), ['stdio'], options);
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, /tollgate-mcp-\w+-\w+ is not installed/);
  });
});

// The Dockerfile in podman. A base made from this machine's files stands in for Debian, and the bundle for the build stage.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { lacking, onPath, root, scratch } from '../support.js';
import { bundles, CLASS_LOG, dist, textOf, usedCache } from './support.js';

const PODMAN = ['--cgroup-manager', 'cgroupfs'];
const LIMITS = ['--ulimit', 'nofile=4096:4096', '--ulimit', 'nproc=2048:2048'];
const podman = (...args) => execFileSync('podman', [...PODMAN, ...args], { encoding: 'utf8' }).trim();
const attempt = (...args) => spawnSync('podman', [...PODMAN, ...args], { encoding: 'utf8', maxBuffer: 1 << 26 });

function build(base, image) {
  const known = execFileSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' });
  const libraries = ['libm.so.6', 'libdl.so.2', 'libpthread.so.0', 'librt.so.1', 'libstdc++.so.6', 'libgcc_s.so.1']
    .map((name) => known.split(/\s+/).find((word) => word.endsWith(`/${name}`)));
  execFileSync(join(root, '.ci/base-image'), [base, 'bash', 'cksum', ...libraries, '/usr/lib/locale/C.utf8']);
  podman('build', '--pull=never', '--format', 'docker', '--isolation', 'chroot', '--layers=false', ...LIMITS, '--build-arg', `BASE=${base}`,
    '--build-context', `build=${dirname(dist)}`, '-f', join(root, 'Dockerfile'), '-t', image, scratch());
}

/** A loopback port that leads to the container's. Publishing one would change this machine's firewall. */
async function relay(t, name) {
  const server = createServer((socket) => {
    const inside = spawn('podman', [...PODMAN, 'exec', '--interactive', name, 'nc', '127.0.0.1', '3001'], { stdio: ['pipe', 'pipe', 'ignore'] });
    socket.on('error', () => inside.stdin.end()).pipe(inside.stdin).on('error', () => socket.destroy());
    inside.stdout.pipe(socket);
  }).listen(0, '127.0.0.1');
  t.after(() => server.close());
  await once(server, 'listening');
  return server.address().port;
}

test('the image is healthy, is not root, serves a query and a script, and stops cleanly',
  { skip: lacking({ ...bundles, podman: onPath('podman'), busybox: onPath('busybox') }) }, async (t) => {
    const name = `tollgate-${randomUUID()}`;
    const [base, image] = [`localhost/${name}-base`, `localhost/${name}`];
    t.after(() => {
      attempt('rm', '--force', '--volumes', name);
      attempt('rmi', image, base);
    });
    build(base, image);

    const files = scratch();
    chmodSync(files, 0o755);
    writeFileSync(join(files, 'sales.csv'), 'item,count\ntea,3\nżur,4\n');
    writeFileSync(join(files, 'tollgate.yaml'), 'toolsets: {py: {type: python}, shop: {type: sql, url: sales.csv}}');
    const token = randomUUID();
    podman('run', '--detach', '--name', name, ...LIMITS, '--http-proxy=false', '--network=none', '--volume', `${files}:/shop:ro`,
      '--env', `TOLLGATE_TOKEN=${token}`, '--env', 'TOLLGATE_CONFIG=/shop/tollgate.yaml', image);
    const state = () => JSON.parse(podman('inspect', name))[0].State;
    const log = () => attempt('logs', name).stderr;

    for (let tries = 0; attempt('healthcheck', 'run', name).status !== 0; tries++) {
      assert.ok(state().Running && tries < 100, log());
      await setTimeout(300);
    }
    assert.match(podman('exec', name, 'cat', '/proc/1/status'), /^Name:\s+java$[^]*^Uid:\s+10001\s/m);
    assert.ok(usedCache(attempt('exec', '--env', `_JAVA_OPTIONS=${CLASS_LOG}`, name, 'tollgate', '--version').stderr));

    const url = new URL(`http://127.0.0.1:${await relay(t, name)}/mcp`);
    assert.equal((await fetch(url, { method: 'POST' })).status, 401);
    const client = new Client({ name: 'acceptance', version: '1' });
    await client.connect(new StreamableHTTPClientTransport(url, { requestInit: { headers: { Authorization: `Bearer ${token}` } } }));
    assert.match(textOf(await client.callTool({ name: 'query', arguments: { sql: 'SELECT item FROM sales WHERE count = 4' } })), /żur/);
    assert.match(textOf(await client.callTool({ name: 'run_python_code', arguments: { python_code: 'sum(range(101))' } })), /5050/);
    await client.close();
    assert.equal(attempt('exec', name, 'tollgate', 'receipts', 'verify').status, 0);

    podman('stop', '--time', '30', name);
    assert.equal(state().ExitCode, 0, log());
    assert.doesNotMatch(log(), /Exception|ERROR/);
  });

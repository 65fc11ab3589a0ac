// Mixed calls for 20 minutes (or MINUTES), while the database restarts and workers and another server are killed.
import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { chmodSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { launcher, root, scratch } from '../acceptance/support.js';
import { freePort, HttpClient, prepared, serve } from './clients.js';
import { descendants, median, megabytes, note, openFiles, show, sleep, threads } from './measure.js';

const MINUTES = Number(process.env.MINUTES ?? 20);

/** A PostgreSQL server of its own, since it gets restarted. */
async function ownDatabase() {
  const bin = join('/usr/lib/postgresql', readdirSync('/usr/lib/postgresql').sort((a, b) => b - a)[0], 'bin');
  const folder = scratch();
  const port = await freePort();
  const asOwner = (program, ...args) => (process.getuid() === 0 ? ['runuser', ['-u', 'postgres', '--', join(bin, program), ...args]] : [join(bin, program), args]);
  const control = (action) => asOwner('pg_ctl', '-D', join(folder, 'data'), '-l', join(folder, 'log'), '-m', 'fast', '-o', `-p ${port} -h 127.0.0.1 -k ${folder}`, '-w', action);
  chmodSync(folder, 0o777);
  execFileSync(...asOwner('initdb', '-D', join(folder, 'data'), '-U', 'soak', '-A', 'trust'), { cwd: '/', stdio: 'pipe' });
  execFileSync(...control('start'), { cwd: '/' });
  process.prependOnceListener('exit', () => execFileSync(...control('stop'), { cwd: '/' }));
  const url = `postgres://soak@127.0.0.1:${port}/postgres`;
  execFileSync('psql', [url, '-c', 'CREATE TABLE item AS SELECT n AS id, md5(n::text) AS name FROM generate_series(1, 5000) n']);
  return { url, restart: () => promisify(execFile)(...control('restart'), { cwd: '/' }) };
}

const CALLS = [
  [8, (i) => ['query', { sql: `SELECT name AS n${i} FROM item WHERE id > ${i % 5000}` }]],
  [40, (i) => ['query', { sql: i % 2 ? `DELETE FROM item WHERE id = ${i}` : `SELECT nothing${i} FROM item` }]],
  [40, (i) => ['send_payment', { to: 'Acme', amount: i % 2 ? 20_000 : '0.01' }]],
  [1500, (i) => ['graal_run_python_code', { python_code: `import re, decimal\nlen(tools.query(sql="SELECT id FROM item LIMIT ${i % 99}")["rows"])` }]],
  [500, (i) => ['c_run_python_code', { python_code: `import json\nprint(json.dumps(${i}))` }]],
  [40, (i) => ['echo', { message: `call ${i}` }]],
  [700, (i) => ['run_command', { command: `echo ${i} >>log; sort -n log | tail -n 1` }]],
];

export async function soak() {
  const database = await ownDatabase();
  const env = prepared({
    toolsets: {
      db: { type: 'sql', url: database.url },
      billing: { type: 'hook', class: 'dev.tollgate.server.internal.example.Billing', allowed_methods: ['sendPayment'] },
      graal: { type: 'python', prefix: 'graal_', tools: ['query'] },
      c: { type: 'python', prefix: 'c_', engine: 'cpython', interpreter: '/usr/bin/python3' },
      other: { type: 'mcp', command: process.execPath, args: [join(root, 'acceptance/node_modules/@modelcontextprotocol/server-everything/dist/index.js')], allowed_tools: ['echo'] },
      sh: { type: 'shell' },
    },
    tools: { query: { budget: 1e9 } },
    policy: { rules: [{ tools: 'send_payment', when: 'args.amount > 10000', effect: 'deny' }] },
  });
  const server = await serve(launcher, (port) => ['streamable-http', '--port', port], env);
  const end = Date.now() + MINUTES * 60_000;
  const every = async (millis, work) => {
    for (let i = 0; Date.now() + millis < end; i++) await sleep(millis).then(() => work(i));
  };
  const outcomes = {};
  const receipts = new Set();
  const samples = [];
  const faults = { restarts: 0, kills: 0 };
  const clients = [];
  await Promise.all([
    ...CALLS.map(async ([pause, make]) => {
      const client = await new HttpClient(server.port).open();
      clients.push(client);
      await every(pause, async (i) => {
        const [name, args] = make(i);
        const { _meta } = await client.ask('tools/call', { name, arguments: args });
        const outcome = _meta['dev.tollgate/error'] ?? 'ok';
        outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
        receipts.add(_meta['dev.tollgate/receipt']);
      });
    }),
    every(70_000, () => database.restart().then(() => faults.restarts++)),
    every(45_000, (i) => descendants(server.pid).filter(({ command }) => command === ['python3', 'java', 'node'][i % 3]).slice(0, 1).forEach(({ pid }) => {
      faults.kills += Number(process.kill(pid, 'SIGKILL'));
    })),
    every(5000, () => samples.push({ MB: megabytes(server.pid), threads: threads(server.pid), files: openFiles(server.pid), processes: descendants(server.pid).length })),
  ]);
  await clients[0].call('query', { sql: 'SELECT count(*) FROM item' }, '5000');
  for (const tool of ['graal_run_python_code', 'c_run_python_code']) await clients[0].call(tool, { python_code: '6 * 7' }, '42');
  await clients[0].call('echo', { message: 'last' }, 'last');
  await clients[0].call('run_command', { command: 'expr 6 \\* 7' }, '42');
  await server.stop();

  const calls = Object.values(outcomes).reduce((sum, count) => sum + count);
  assert.equal(receipts.size, calls);
  for (const line of execFileSync(launcher, ['receipts', 'export'], { env, maxBuffer: 2 ** 30, encoding: 'utf8' }).trim().split('\n')) {
    const { kind, id } = JSON.parse(line);
    if (kind === 'call') receipts.delete(id);
  }
  assert.equal(receipts.size, 0);
  const quarter = (index, field) => show(median(samples.slice((index * samples.length) / 4, ((index + 1) * samples.length) / 4).map((sample) => sample[field])), '');
  note(`Soak of ${MINUTES} minutes`, `${calls.toLocaleString('en')} calls, each answered and in the chain; ${faults.restarts} database restarts; ${faults.kills} workers killed`);
  note('Outcomes', Object.entries(outcomes).map(([name, count]) => `${count.toLocaleString('en')} ${name}`).join(', '));
  note('Medians by quarter', Object.keys(samples[0]).map((field) => `${field} ${[0, 1, 2, 3].map((index) => quarter(index, field)).join(' → ')}`).join('; '));
  note('Receipts', execFileSync(launcher, ['receipts', 'verify'], { env, encoding: 'utf8' }).trim());
}

// Tollgate at ten times the usual size, and past its limits.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { launcher, postgres } from '../acceptance/support.js';
import { HttpClient, prepared, serve, StdioClient } from './clients.js';
import { runBenchmark } from './gate.js';
import { median, megabytes, note, repeat, show, sleep, timed } from './measure.js';

const ms = (value) => show(value, 'ms');
const times = (count, make) => Array.from({ length: count }, (unused, i) => make(i));
const queries = async (client, table = 't0') => {
  const one = (i) => timed(() => client.call('query', { sql: `SELECT id AS n${i} FROM ${table} WHERE id = ${i}` }, 'row_count'));
  await repeat(3000, one);
  return ms(median(await repeat(1000, one)));
};

async function session(env, work) {
  const start = performance.now();
  const client = await new StdioClient(launcher, ['stdio'], env).open();
  await client.ask('tools/list');
  const text = await work(client, performance.now() - start);
  await client.close();
  return text;
}

async function tools(url) {
  const named = Object.fromEntries(times(1000, (i) => [`report_${i}`, { description: `Report ${i}.`, sql: 'SELECT id FROM t0 WHERE id = :id', parameters: { id: { type: 'integer' } } }]));
  note('1,000 tools', await session(prepared({ toolsets: { db: { type: 'sql', url, queries: named } } }),
    async (client, listed) => `listed ${ms(listed)} after launch; a query ${await queries(client)}`));
}

async function tables() {
  const database = postgres();
  database.sql(`SET synchronous_commit = off; ${times(10_000, (i) => `CREATE TABLE t${i} (id int, name text);`).join('\n')}`);
  note('10,000 tables', await session(prepared({ toolsets: { db: { type: 'sql', url: database.url } } }), async (client) => {
    const list = () => timed(() => client.call('list_tables', { filter: '999' }, 't9999'));
    const rested = () => sleep(11_000).then(() => timed(() => client.call('query', { sql: 'SELECT id FROM t9999' }, 'row_count')));
    return `\`list_tables\` ${ms(await list())} at first, then ${ms(median(await repeat(9, list)))}; a query ${await queries(client, 't9999')}, and ${ms(median(await repeat(3, rested)))} after a pause of 11 s`;
  }));
}

async function history(env) {
  runBenchmark(['dev.tollgate.bench.FillReceipts', '1000000'], env);
  const size = statSync(join(env.TOLLGATE_HOME, 'store.db')).size / 1e6;
  const verify = await timed(() => assert.match(execFileSync(launcher, ['receipts', 'verify'], { env, encoding: 'utf8' }), /^1\d{6} receipts verified/));
  note('A million receipts', `a query ${await session(env, (client) => queries(client))}; the store ${show(size, 'MB')}; \`receipts verify\` ${show(verify / 1000, 's')}`);
}

async function crowd(env) {
  const server = await serve(launcher, (port) => ['streamable-http', '--port', port], { ...env, TOLLGATE_JAVA_OPTS: '-Xmx256m' });
  const active = await new HttpClient(server.port).open();
  await queries(active);
  const alone = await queries(active);
  const before = megabytes(server.pid);
  const idle = await repeat(1000, () => new HttpClient(server.port).open());
  note('1,000 idle HTTP clients', `a query ${await queries(active)}, and ${alone} without them; memory ${show(megabytes(server.pid), 'MB')}, and ${show(before, 'MB')} without`);
  idle.forEach((client) => client.close());

  const call = (args) => JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name: 'query', arguments: args } });
  const excesses = {
    'a 50 MB body': call({ sql: 'x'.repeat(50e6) }),
    'JSON nested a million deep': '['.repeat(1e6),
    'SQL of 3 million characters': call({ sql: `SELECT 1${' + 1'.repeat(750_000)}` }),
    'SQL in 10,000 brackets': call({ sql: `SELECT ${'('.repeat(10_000)}1${')'.repeat(10_000)}` }),
  };
  const refusals = [];
  for (const [name, body] of Object.entries(excesses)) {
    const send = async () => assert.match(await (await fetch(`http://127.0.0.1:${server.port}/mcp`, { method: 'POST', headers: active.headers, body })).text(), /limit|maximum|at most/);
    refusals.push(`${name} ${ms(median(await repeat(5, () => timed(send))))}`);
  }
  await active.call('query', { sql: 'SELECT 1' });
  note('Refusals, with a heap of 256 MB', refusals.join('; '));
  await server.stop();
}

export async function growth() {
  const database = postgres();
  database.sql('CREATE TABLE t0 (id int)');
  const env = prepared({ toolsets: { db: { type: 'sql', url: database.url } } });
  note('The usual size, to compare', await session(env, async (client, listed) => `listed ${ms(listed)} after launch; a query ${await queries(client)}`));
  await tools(database.url);
  await tables();
  await crowd(env);
  await history(env);
}

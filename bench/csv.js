// From launch to a sum over 100 MB of CSV, beside DuckDB's own reader in a new Node process.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launcher, scratch } from '../acceptance/support.js';
import { prepared, StdioClient } from './clients.js';
import { median, megabytes, repeat, row, timed } from './measure.js';

const OWN_READER = `const { DuckDBConnection } = require('@duckdb/node-api');
  DuckDBConnection.create().then((db) => db.runAndReadAll(process.argv[1])).then((answer) => console.log(String(answer.getRows())));`;

export async function csv() {
  const file = join(scratch(), 'sales.csv');
  writeFileSync(file, 'id,day,customer,amount,note\n');
  let rows = 0;
  const line = () => `${++rows},2030-01-${10 + (rows % 19)},customer ${rows % 5000},${(rows % 9973) / 100},"plain, quoted text ${rows}"\n`;
  while (statSync(file).size < 100e6) appendFileSync(file, Array.from({ length: 10_000 }, line).join(''));
  const env = prepared({ toolsets: { db: { type: 'sql', url: file, timeout: '5m' } } });
  const sum = 'SELECT count(*), sum(amount) FROM sales';
  const duckDb = (sql) => timed(() => assert.ok(execFileSync(process.execPath, ['-e', OWN_READER, sql], { cwd: import.meta.dirname }).includes(String(rows))));
  const runs = await repeat(5, async () => {
    let client;
    const own = await timed(async () => {
      client = await new StdioClient(launcher, ['stdio'], env).open();
      await client.call('query', { sql: sum }, String(rows));
    });
    const memory = megabytes(client.child.pid, 'VmHWM');
    await client.close();
    return { own, memory, table: await duckDb(`CREATE TABLE sales AS FROM '${file}'; ${sum}`), inPlace: await duckDb(sum.replace('sales', `'${file}'`)) };
  });
  const figure = (name) => median(runs.map((run) => run[name]));
  row('Launch to the first answer from a CSV of 100 MB', 'ms', { Tollgate: figure('own'), 'DuckDB loading it': figure('table') }, { atMost: 2 });
  row('The same, beside a sum that keeps no table', 'ms', { Tollgate: figure('own'), DuckDB: figure('inPlace') }, { atMost: 2 });
  row('Its peak memory', 'MB', { Tollgate: figure('memory') });
}

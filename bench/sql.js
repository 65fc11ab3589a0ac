// Queries on Chinook in PostgreSQL. No two have the same text, or even the same column names.
import { join } from 'node:path';
import { chinookInPostgres, launcher } from '../acceptance/support.js';
import { HttpClient, prepared, serve, StdioClient } from './clients.js';
import { LAUNCHES, median, megabytes, quantile, repeat, row, sleep, timed } from './measure.js';

const WARM_UP = 3000;
const CLIENTS = 32;

let serial = 0;
const oneRow = () => `SELECT name AS n${++serial}, composer, unit_price FROM track WHERE track_id = ${1 + (serial % 3500)}`;
const fiftyRows = () => `SELECT track_id, name AS n${++serial}, composer, unit_price FROM track WHERE track_id > ${serial % 3400} ORDER BY track_id LIMIT 50`;

let known;
function servers() {
  if (known) return known;
  const { url } = chinookInPostgres();
  const address = new URL(url);
  const dbhub = [join(import.meta.dirname, 'node_modules/@bytebase/dbhub/dist/index.js'), '--dsn', `${url}?sslmode=disable`];
  const toolbox = ['--prebuilt', 'postgres', '--disable-version-check', '--log-level', 'ERROR'];
  known = {
    Tollgate: {
      command: launcher, tool: 'query', env: prepared({ toolsets: { db: { type: 'sql', url } } }),
      stdio: ['stdio'], http: (port) => ['streamable-http', '--port', port],
    },
    DBHub: {
      command: process.execPath, tool: 'execute_sql', env: process.env,
      stdio: [...dbhub, '--transport', 'stdio'], http: (port) => [...dbhub, '--transport', 'http', '--host', '127.0.0.1', '--port', port],
    },
    Toolbox: {
      command: join(import.meta.dirname, 'node_modules/@toolbox-sdk/server-linux-x64/bin/toolbox'), tool: 'execute_sql',
      env: {
        ...process.env, POSTGRES_HOST: address.hostname, POSTGRES_PORT: address.port, POSTGRES_DATABASE: address.pathname.slice(1),
        POSTGRES_USER: address.username, POSTGRES_PASSWORD: address.password,
      },
      stdio: [...toolbox, '--stdio'], http: (port) => [...toolbox, '--address', '127.0.0.1', '--port', port],
    },
  };
  return known;
}

/** Measures each server in turn, `rounds` times over, and gives a function from a figure's name to its medians. */
async function sideBySide(rounds, measure) {
  const results = Object.entries(servers()).map(([name, server]) => ({ name, server, runs: [] }));
  for (let round = 0; round < rounds; round++) {
    for (const { server, runs } of results) runs.push(await measure(server));
  }
  return (figure) => Object.fromEntries(results.map(({ name, runs }) => [name, median(runs.map((run) => run[figure]))]));
}

const query = (client, server, text) => timed(() => client.call(server.tool, { sql: text() }, 'unit_price'));

async function launch(server, pause) {
  const start = performance.now();
  const client = await new StdioClient(server.command, server.stdio, server.env).open();
  await client.ask('tools/list');
  const listed = performance.now() - start;
  if (pause) await sleep(pause);
  const first = await query(client, server, oneRow);
  const answered = performance.now() - start;
  const early = median([first, ...(await repeat(49, () => query(client, server, oneRow)))]);
  const fiftieth = performance.now() - start;
  await client.close();
  return { listed, answered, early, fiftieth };
}

/** The servers take turns in short blocks, so that a slow spell of the machine falls on all of them. */
async function warm() {
  const sessions = await repeat(3, async (i) => {
    const [name, server] = Object.entries(servers())[i];
    const client = await new StdioClient(server.command, server.stdio, server.env).open();
    await repeat(WARM_UP, (n) => query(client, server, n % 2 ? oneRow : fiftyRows));
    return { name, server, client, one: [], fifty: [] };
  });
  await sleep(3000);
  await repeat(10 * sessions.length, async (turn) => {
    const { server, client, one, fifty } = sessions[turn % sessions.length];
    one.push(...(await repeat(200, () => query(client, server, oneRow))));
    fifty.push(...(await repeat(200, () => query(client, server, fiftyRows))));
  });
  const medians = (figure) => Object.fromEntries(sessions.map((session) => [session.name, median(session[figure])]));
  row('Warm median query, 1 row', 'ms', medians('one'), { atMost: 1 });
  row('Warm median query, 50 rows', 'ms', medians('fifty'), { atMost: 1 });
  for (const [seconds, count] of [[1, 15], [15, 5]]) {
    await repeat(count, async () => {
      await sleep(seconds * 1000);
      for (const session of sessions) (session[seconds] ??= []).push(await query(session.client, session.server, oneRow));
    });
    row(`1 row, after a pause of ${seconds} s`, 'ms', medians(seconds), seconds > 10 ? { against: 'Toolbox', atMost: 1.5 } : {});
  }
  row('Resident memory after those, SQL only', 'MB', { Tollgate: megabytes(sessions[0].client.child.pid) }, { atMost: 200 });
  await Promise.all(sessions.map(({ client }) => client.close()));
}

export async function sql() {
  const cold = await sideBySide(LAUNCHES, (server) => launch(server, 0));
  row('Launch to `tools/list`', 'ms', cold('listed'), { against: 'DBHub', atMost: 1 });
  row("Launch to the first query's answer", 'ms', cold('answered'), { against: 'DBHub', atMost: 1.5 });
  row('Median of the first 50 queries', 'ms', cold('early'), { against: 'DBHub', atMost: 1.5 });
  const rested = await sideBySide(3, (server) => launch(server, 3000));
  row('The same, if the client first waits 3 s', 'ms', rested('early'), { against: 'DBHub' });
  row('Launch to the 50th answer', 'ms', cold('fiftieth'), { against: 'DBHub' });
  await warm();
}

async function load(server) {
  const running = await serve(server.command, server.http, server.env);
  const clients = await repeat(CLIENTS, () => new HttpClient(running.port).open());
  const during = async (seconds) => {
    const times = [];
    const end = performance.now() + seconds * 1000;
    await Promise.all(clients.map(async (client) => {
      while (performance.now() < end) times.push(await query(client, server, oneRow));
    }));
    return { rate: times.length / seconds, p99: quantile(times, 0.99) };
  };
  await during(20);
  const early = await during(10);
  await during(30);
  const result = { ...(await during(10)), early: early.rate, memory: megabytes(running.pid) };
  clients.forEach((client) => client.close());
  await running.stop();
  return result;
}

export async function http() {
  const figures = await sideBySide(1, load);
  row(`Queries a second over HTTP, ${CLIENTS} clients, after 20 s of load`, '', figures('early'), { atLeast: 1 });
  row('The same, after 60 s', '', figures('rate'), { atLeast: 1 });
  row('Their 99th percentile', 'ms', figures('p99'));
  row('Resident memory after those', 'MB', { Tollgate: figures('memory').Tollgate }, { atMost: 200 });
}

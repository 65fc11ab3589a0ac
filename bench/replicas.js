// Two servers on one PostgreSQL store, which is next door or behind a relay that delays each round trip.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { launcher, postgres } from '../acceptance/support.js';
import { HttpClient, prepared, serve } from './clients.js';
import { repeat, row } from './measure.js';

const CLIENTS = 300;
const DELAY_MILLIS = 5;

/** The relay has a thread of its own, so that the load does not add to its delay. */
async function delayed(url) {
  const store = new URL(url);
  const relay = new Worker(new URL('delay.js', import.meta.url), { workerData: { host: store.hostname, port: Number(store.port), millis: DELAY_MILLIS } });
  const [port] = await once(relay, 'message');
  return url.replace(store.host, `127.0.0.1:${port}`);
}

async function rate(store) {
  const env = prepared({ store, toolsets: { time: { type: 'time' } }, tools: { get_current_time: { budget: { limit: 1e9, scope: 'principal' } } } });
  const servers = await repeat(2, () => serve(launcher, (port) => ['streamable-http', '--port', port], env));
  const clients = await repeat(CLIENTS, (i) => new HttpClient(servers[i % 2].port).open());
  let total = 0;
  const during = async (seconds) => {
    const [before, start] = [total, performance.now()];
    await Promise.all(clients.map(async (client) => {
      while (performance.now() < start + seconds * 1000) await client.call('get_current_time', {}).then(() => total++);
    }));
    return (total - before) / ((performance.now() - start) / 1000);
  };
  await during(20);
  const result = await during(10);
  clients.forEach((client) => client.close());
  await Promise.all(servers.map((server) => server.stop()));
  assert.match(execFileSync(launcher, ['receipts', 'verify'], { env, encoding: 'utf8' }), new RegExp(`^${total} receipts verified`));
  return result;
}

export async function replicas() {
  const near = await rate(postgres().url);
  const far = await rate(await delayed(postgres().url));
  row(`Calls a second of two replicas, ${CLIENTS} in flight, their store ${DELAY_MILLIS} ms away`, '', { Tollgate: far, 'next door': near }, { atLeast: 0.5 });
}

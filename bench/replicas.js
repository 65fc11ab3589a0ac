// Two servers on one PostgreSQL store, which is next door or behind a relay that delays each round trip.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { launcher, postgres } from '../acceptance/support.js';
import { HttpClient, prepared, serve } from './clients.js';
import { repeat, row } from './measure.js';

const CLIENTS = 300;
const DELAY_MILLIS = 5;

async function delayed(url) {
  const store = new URL(url);
  const relay = createServer({ noDelay: true }, (near) => {
    const far = connect({ host: store.hostname, port: Number(store.port), noDelay: true });
    near.on('data', (chunk) => setTimeout(() => far.write(chunk), DELAY_MILLIS));
    far.pipe(near);
    for (const end of [near, far]) end.on('error', () => {}).on('close', () => (near.destroy(), far.destroy()));
  });
  await once(relay.listen(0, '127.0.0.1').unref(), 'listening');
  return url.replace(store.host, `127.0.0.1:${relay.address().port}`);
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

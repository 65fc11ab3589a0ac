import { join } from 'node:path';
import { launcher, root } from '../acceptance/support.js';
import { HttpClient, prepared, serve, StdioClient } from './clients.js';
import { median, repeat, row, sleep, timed } from './measure.js';

const SERVER = join(root, 'acceptance/node_modules/@modelcontextprotocol/server-everything/dist/index.js');
const WARM = 3000;
const ROUNDS = 10;
const CALLS = 200;

/** The clients take turns, so that a busy moment of the machine falls on all. */
async function medians(clients) {
  const echo = (client) => timed(() => client.call('echo', { message: 'hello' }, 'Echo: hello'));
  const times = Object.fromEntries(Object.keys(clients).map((name) => [name, []]));
  for (const client of Object.values(clients)) await repeat(WARM, () => echo(client));
  await sleep(5000);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, client] of Object.entries(clients)) times[name].push(...await repeat(CALLS, () => echo(client)));
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, median(values)]));
}

export async function relay() {
  const env = prepared({ toolsets: { other: { type: 'mcp', command: process.execPath, args: [SERVER], allowed_tools: ['echo'] } } });
  const own = await serve(launcher, (port) => ['streamable-http', '--port', port], env);
  const peer = await serve('mcp-proxy', (port) => ['--host', '127.0.0.1', '--port', port, '--', process.execPath, SERVER], process.env);
  const clients = {
    direct: await new StdioClient(process.execPath, [SERVER]).open(),
    stdio: await new StdioClient(launcher, ['stdio'], env).open(),
    http: await new HttpClient(own.port).open(),
    proxy: await new HttpClient(peer.port).open(),
  };
  const took = await medians(clients);
  row("Another server's `echo`, warm, with both receipts", 'ms', { Tollgate: took.stdio, direct: took.direct }, { atMost: 4 });
  row('The same, served over HTTP', 'ms', { Tollgate: took.http, 'mcp-proxy': took.proxy });
  await Promise.all([...Object.values(clients).map((client) => client.close()), own.stop(), peer.stop()]);
}

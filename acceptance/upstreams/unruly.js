// A server that misbehaves on request. Its argument is a folder: `tools.json` is its list, and it notes each call in `calls`.
import { spawn } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

const folder = process.argv[2];
const send = (message) => process.stdout.write(`${JSON.stringify({ ...message, jsonrpc: '2.0' })}\n`);
const say = (id, text) => send({ result: { content: [{ type: 'text', text }] }, id });
const stubborn = ['-e', 'process.on("SIGTERM", () => {}); setInterval(() => {}, 1000)', folder];

const ACTS = {
  echo: (id, args) => say(id, JSON.stringify(args)),
  result: (id, args) => send({ id, result: args.result }),
  fail: (id) => send({ id, error: { code: -32000, message: 'Out of tea' } }),
  crash: () => process.exit(3),
  huge: (id) => say(id, 'x'.repeat(300_000)),
  change: (id) => send({ method: 'notifications/tools/list_changed' }) && say(id, 'told'),
  rubbish(id) {
    process.stdout.write(Buffer.from([0xff, 0xfe, 0x7b, 0x0a]));
    console.log('Listening!\n[1, 2]\n{"id": 7, "result": {}}');
    console.error(`my token is ${process.env.UNRULY_TOKEN}`);
    say(id, 'still here');
  },
  flood(id) {
    say(id, 'flooding');
    const more = (stream) => stream.write('noise\n'.repeat(1000), () => more(stream));
    [process.stdout, process.stderr].forEach(more);
  },
  breed(id) {
    spawn(process.execPath, stubborn, { stdio: 'ignore', env: {} });
    spawn('sh', ['-c', '"$0" "$@" &', process.execPath, ...stubborn], { stdio: 'ignore', detached: true });
    say(id, 'bred');
  },
};

createInterface(process.stdin).on('line', (line) => {
  const { id, method, params } = JSON.parse(line);
  if (method === 'initialize') send({ id, result: { protocolVersion: '2025-03-26', capabilities: { tools: {} }, serverInfo: { name: 'unruly', version: '1' } } });
  if (method === 'tools/list') {
    const tools = JSON.parse(readFileSync(join(folder, 'tools.json'), 'utf8'));
    const at = Number(params?.cursor ?? 0);
    send({ id, result: { tools: tools.slice(at, at + 4), nextCursor: at + 4 < tools.length ? String(at + 4) : undefined } });
  }
  if (method === 'tools/call') {
    appendFileSync(join(folder, 'calls'), `${params.name}\n`);
    (ACTS[params.name] ?? ACTS.echo)(id, params.arguments);
  }
});

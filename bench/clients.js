// The same two bare MCP clients for every server, so that no client's own cost hides a difference.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { home, launcher } from '../acceptance/support.js';
import { sleep } from './measure.js';

class Client {
  async open() {
    await this.ask('initialize', { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name: 'bench', version: '1' } });
    await this.send({ jsonrpc: '2.0', method: 'notifications/initialized' });
    return this;
  }

  async ask(method, params = {}) {
    this.id = (this.id ?? 0) + 1;
    const response = await this.send({ jsonrpc: '2.0', id: this.id, method, params });
    if (!response?.result) throw new Error(JSON.stringify(response));
    return response.result;
  }

  /** The text of an answer. An error, or an answer without `expected`, ends the benchmark. */
  async call(name, args, expected = '') {
    const result = await this.ask('tools/call', { name, arguments: args });
    const text = result.content.map((block) => block.text).join('\n');
    if (result.isError || !text.includes(expected)) throw new Error(text);
    return text;
  }
}

export class StdioClient extends Client {
  waiting = new Map();

  constructor(command, args, env) {
    super();
    this.child = spawn(command, args, { env, stdio: ['pipe', 'pipe', 'ignore'] });
    this.exited = once(this.child, 'exit');
    this.exited.then(() => this.waiting.forEach((answer) => answer('The server stopped.')));
    createInterface(this.child.stdout).on('line', (line) => {
      const message = JSON.parse(line);
      this.waiting.get(message.id)?.(message);
      this.waiting.delete(message.id);
    });
  }

  send(message) {
    this.child.stdin.write(`${JSON.stringify(message)}\n`);
    return message.id && new Promise((answer) => this.waiting.set(message.id, answer));
  }

  close() {
    this.child.kill();
    return this.exited;
  }
}

export class HttpClient extends Client {
  agent = new Agent({ keepAlive: true, maxSockets: 1 });
  headers = { 'Content-Type': 'application/json', Accept: 'application/json, text/event-stream', 'MCP-Protocol-Version': '2025-06-18' };

  constructor(port) {
    super();
    this.port = port;
  }

  send(message) {
    const body = JSON.stringify(message);
    const options = { host: '127.0.0.1', port: this.port, path: '/mcp', method: 'POST', agent: this.agent, headers: { ...this.headers, 'Content-Length': Buffer.byteLength(body) } };
    return new Promise((answer, fail) => {
      request(options, (response) => {
        let text = '';
        if (response.headers['mcp-session-id']) this.headers['Mcp-Session-Id'] = response.headers['mcp-session-id'];
        response.setEncoding('utf8').on('data', (chunk) => (text += chunk)).on('error', fail).on('end', () => {
          const json = text.startsWith('{') ? text : text.match(/^data: (\{.*)$/gm)?.at(-1).slice(6);
          answer(json && JSON.parse(json));
        });
      }).on('error', fail).end(body);
    });
  }

  close() {
    this.agent.destroy();
  }
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

/** Starts an HTTP server, and waits until it answers. */
export async function serve(command, argsFor, env) {
  const port = await freePort();
  const child = spawn(command, argsFor(String(port)), { env, stdio: 'ignore' });
  const exited = once(child, 'exit');
  process.once('exit', () => child.kill('SIGKILL'));
  for (let tries = 0; !(await new HttpClient(port).open().then((client) => (client.close(), true), () => false)); tries++) {
    if (tries > 600 || child.exitCode !== null) throw new Error(`${command} did not start.`);
    await sleep(100);
  }
  return { port, pid: child.pid, stop: () => (child.kill(), exited) };
}

/** The environment of a Tollgate with this config, whose caches are made: as from the second launch on. */
export function prepared(config) {
  const env = home(config);
  execFileSync(launcher, ['check'], { env, stdio: ['ignore', 'pipe', 'pipe'] });
  return env;
}

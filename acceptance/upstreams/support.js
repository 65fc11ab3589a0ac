// What the tests of `type: mcp` share.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as second from '@modelcontextprotocol/client';
import { StdioClientTransport as SecondStdio } from '@modelcontextprotocol/client/stdio';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { launcher, root, scratch } from '../support.js';

const INFO = { name: 'acceptance', version: '1' };
const capabilities = { elicitation: { form: {} } };

export const here = (name) => join(import.meta.dirname, name);
export const real = (name) => join(root, `acceptance/node_modules/@modelcontextprotocol/server-${name}/dist/index.js`);
export const text = (result) => result.content.map((block) => block.text).join('\n');
export const error = (result) => result._meta['dev.tollgate/error'];
export const node = (args, more) => ({ type: 'mcp', command: process.execPath, args, allowed_tools: ['*'], ...more });

/** A client over stdio. Its `answer` is what its user gives in a form, and `heard` is every notification. */
export async function connect(env, { modern, command = launcher, args = ['stdio'] } = {}) {
  const client = modern ? new second.Client(INFO, { capabilities, versionNegotiation: { mode: { pin: '2026-07-28' } } }) : new Client(INFO, { capabilities });
  const transport = new (modern ? SecondStdio : StdioClientTransport)({ command, args, env, stderr: 'pipe' });
  Object.assign(client, { log: '', heard: [], asked: [], answer: { action: 'decline' } });
  client.setRequestHandler(modern ? 'elicitation/create' : ElicitRequestSchema, ({ params }) => client.asked.push(params) && client.answer);
  client.fallbackNotificationHandler = async (message) => client.heard.push(message);
  transport.stderr.on('data', (chunk) => (client.log = (client.log + chunk).slice(-200_000)));
  await client.connect(transport, { timeout: 300_000 });
  client.call = (name, args = {}) => client.callTool({ name, arguments: args });
  client.names = async () => (await client.listTools()).tools.map(({ name }) => name);
  client.pid = transport.pid;
  return client;
}

/** A folder for the unruly server, whose `offer` sets its tools. */
export function unruly(tools) {
  const folder = scratch();
  const offer = (list) => writeFileSync(join(folder, 'tools.json'), JSON.stringify(list.map((tool) => ({ inputSchema: { type: 'object' }, ...(tool.name ? tool : { name: tool }) }))));
  offer(tools);
  return { folder, offer, toolset: (more) => node([here('unruly.js'), folder], more), calls: () => readFileSync(join(folder, 'calls'), 'utf8').trim().split('\n') };
}

/** The ids of the processes whose command lines name a scratch folder, and so are a test's own. */
export const processesIn = (folder) => readdirSync('/proc').filter((pid) => {
  try {
    return /^\d+$/.test(pid) && readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(folder);
  } catch {
    return false;
  }
}).map(Number);

/** The bound only keeps a broken test from hanging. */
export async function eventually(what, holds) {
  for (const end = Date.now() + 90_000; !(await holds()); await sleep(50)) {
    if (Date.now() > end) throw new Error(`Never happened: ${what}`);
  }
}

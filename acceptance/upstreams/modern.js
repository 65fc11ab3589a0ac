// A server of 2026-07-28 alone, on the official SDK. Over stdio, or with --http on a free port of loopback.
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { Readable } from 'node:stream';
import { acceptedContent, createMcpHandler, fromJsonSchema, inputRequired, McpServer } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';

const say = (text) => ({ content: [{ type: 'text', text }] });
const state = { waiting: 0, cancelled: 0, grown: false, headers: {} };
let http;

function make() {
  const server = new McpServer({ name: 'modern', version: '1' }, { capabilities: { tools: { listChanged: true }, logging: {} } });
  const region = fromJsonSchema({ type: 'object', properties: { region: { type: 'string', 'x-mcp-header': 'Region' } } });
  server.registerTool('deploy', { inputSchema: region }, async (args, context) => {
    const answer = acceptedContent(context.mcpReq.inputResponses, 'sure');
    if (answer) return say(`${answer.name} deployed to ${args.region}`);
    if (context.mcpReq.inputResponses?.sure) return say('not deployed');
    const requestedSchema = { type: 'object', properties: { name: { type: 'string' } } };
    return inputRequired({ inputRequests: { sure: inputRequired.elicit({ message: 'Who are you?', requestedSchema }) } });
  });
  server.registerTool('wait', {}, (context) => new Promise((done) => {
    state.waiting++;
    context.mcpReq.signal.addEventListener('abort', () => done(say(String(++state.cancelled))));
  }));
  server.registerTool('state', {}, () => say(JSON.stringify(state)));
  const grow = () => server.registerTool('grown', {}, () => say('new'));
  server.registerTool('grow', {}, () => {
    state.grown = true;
    if (http) http.notify.toolsChanged();
    else grow();
    return say('grew');
  });
  if (state.grown) grow();
  return server;
}

if (process.argv.includes('--http')) {
  http = createMcpHandler(make, { legacy: 'reject' });
  const listener = createServer(async (request, response) => {
    const hungUp = new AbortController();
    response.on('close', () => response.writableEnded || hungUp.abort());
    state.headers = request.headers;
    const body = request.method === 'POST' ? await buffer(request) : undefined;
    const answer = await http.fetch(new Request(`http://127.0.0.1${request.url}`, { method: request.method, headers: request.headers, body, signal: hungUp.signal }));
    response.writeHead(answer.status, Object.fromEntries(answer.headers)).flushHeaders();
    if (answer.body) Readable.fromWeb(answer.body).on('error', () => {}).pipe(response);
    else response.end();
  }).listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${listener.address().port}/mcp`));
} else {
  serveStdio(make, { legacy: 'reject' });
}

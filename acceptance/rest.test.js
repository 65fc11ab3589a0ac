// GitHub's own OpenAPI document as tools, with Prism on loopback judging each request against it.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { AjvJsonSchemaValidator } from '@modelcontextprotocol/sdk/validation/ajv';
import { home, launcher, listen, scratch } from './support.js';

const modules = join(import.meta.dirname, 'node_modules');
const openapi = join(modules, '@octokit/openapi/generated/api.github.com.json');
const github = JSON.parse(readFileSync(openapi, 'utf8'));
const operations = Object.values(github.paths).flatMap(Object.values).filter((operation) => operation.operationId);

const repo = { owner: 'a', repo: 'é b' };
const CALLS = {
  'repos/get': repo,
  'issues/list-for-repo': { ...repo, state: 'closed', labels: 'a,b&c', since: '2024-01-02T03:04:05+01:00', per_page: 5 },
  'issues/create': { ...repo, body: { title: 'Tea', labels: ['a', { name: 'b' }], assignee: null } },
  'issues/update': { ...repo, issue_number: 1, body: { milestone: null, state: 'closed' } },
  'issues/delete-label': { ...repo, name: 'good first issue' },
  'repos/update-branch-protection': {
    ...repo, branch: 'main',
    body: { required_status_checks: null, enforce_admins: true, required_pull_request_reviews: null, restrictions: null },
  },
  'gists/create': { body: { files: { 'a.txt': { content: 'é' } }, public: false } },
  'markdown/render-raw': { body: '# Tea' },
  'search/repos': { q: 'tea language:c++', sort: 'stars' },
};

// What GitHub's document lacks. Not spaceDelimited, which Prism splits only if it is escaped twice.
const object = (properties) => ({ type: 'object', required: Object.keys(properties), properties });
const numbers = { type: 'array', minItems: 2, items: { type: 'integer' } };
const word = { type: 'string', enum: ['a b&é'] };
const parameter = (name, place, style, explode, schema) => ({ name, in: place, required: true, style, explode, schema });
const post = (operationId, more) => ({ post: { operationId, responses: { 204: { description: 'Done.' } }, ...more } });
const body = (type, schema) => ({ requestBody: { required: true, content: { [type]: { schema } } } });
const OWN = {
  '/styles/{id}': post('styles', {
    parameters: [
      parameter('id', 'path', 'simple', false, { type: 'integer' }),
      parameter('each', 'query', 'form', true, numbers),
      parameter('commas', 'query', 'form', false, numbers),
      parameter('pipes', 'query', 'pipeDelimited', false, numbers),
      parameter('deep', 'query', 'deepObject', true, object({ word })),
      parameter('x-ids', 'header', 'simple', false, numbers),
    ],
  }),
  '/form': post('form', body('application/x-www-form-urlencoded', object({ word: { type: 'string', enum: ['a é'] }, n: { type: 'integer' } }))),
  '/parts': post('parts', body('multipart/form-data', object({ word: { type: 'string', enum: ['tea'] }, file: { type: 'string', format: 'binary' } }))),
};
const OWN_CALLS = {
  styles: { id: 1, each: [1, 2], commas: [1, 2], pipes: [1, 2], deep: { word: 'a b&é' }, 'x-ids': [1, 2] },
  form: { body: { word: 'a é', n: 1 } },
  parts: { body: { word: 'tea', file: { text: 'hello', filename: 'a.txt' } } },
};

/** The called operations without their responses, as Prism is slow to load the whole document. */
function excerpt() {
  const inline = (key, value) => (value?.$ref
    ? JSON.parse(JSON.stringify(value.$ref.split('/').slice(1).reduce((part, step) => part[step], github)), inline)
    : value);
  const paths = { ...OWN };
  for (const [path, item] of Object.entries(github.paths)) {
    for (const [method, operation] of Object.entries(item).filter(([, { operationId }]) => operationId in CALLS)) {
      paths[path] = { ...paths[path], [method]: JSON.parse(JSON.stringify({ ...operation, responses: { 204: { description: 'Done.' } } }), inline) };
    }
  }
  const components = { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } };
  const file = join(scratch(), 'excerpt.json');
  writeFileSync(file, JSON.stringify({ openapi: github.openapi, info: github.info, paths, components, security: [{ token: [] }] }));
  return file;
}

test('every operation of GitHub is a tool, and Prism accepts the requests', async (t) => {
  const judged = excerpt();
  const prism = await listen(process.execPath, [join(modules, '.bin/prism'), 'mock', '-h', '127.0.0.1', '-p', '0', '--multiprocess=false', judged], process.env);
  t.after(prism.stop);
  const api = { type: 'http', base_url: new URL(prism.url).origin, headers: { Authorization: 'Bearer a-test-token' } };
  const env = home({
    toolsets: {
      github: { ...api, openapi, allowed_operations: ['*'] },
      own: { ...api, openapi: judged, allowed_operations: Object.keys(OWN_CALLS) },
      untyped: { ...api, allowed_requests: ['POST /gists'] },
    },
  });
  const client = new Client({ name: 'test', version: '1' });
  t.after(() => client.close());
  await client.connect(new StdioClientTransport({ command: launcher, args: ['stdio'], env }));

  const tools = [];
  let cursor;
  do {
    const page = await client.listTools({ cursor });
    tools.push(...page.tools);
    cursor = page.nextCursor;
  } while (cursor);
  assert.equal(tools.length, operations.length + Object.keys(OWN_CALLS).length + 1);

  for (const [id, args] of Object.entries({ ...CALLS, ...OWN_CALLS })) {
    const name = id.replace('/', '_');
    const { inputSchema } = tools.find((tool) => tool.name === name);
    assert.ok(new AjvJsonSchemaValidator().getValidator(inputSchema)(args).valid, name);
    const { content } = await client.callTool({ name, arguments: args });
    assert.match(content[0].text, /^\{"status":204/, `${name}: ${content[0].text}`);
  }

  for (const { name } of tools) {
    const { content } = await client.callTool({ name, arguments: { unheard_of: 1 } });
    assert.match(content[0].text, /^Invalid arguments/, `the gate can use the schema of ${name}`);
  }

  const wrong = await client.callTool({ name: 'http_post', arguments: { path: '/gists', body: { files: 1 } } });
  assert.match(wrong.content[0].text, /status 422/, 'Prism does refuse a wrong request');
});

// What the official TypeScript clients make of the list of tools: output schemas with references, and changes by a reload.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import * as second from '@modelcontextprotocol/client';
import { StdioClientTransport as SecondStdio } from '@modelcontextprotocol/client/stdio';
import { Client as FirstClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport as FirstStdio } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport as FirstHttp } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { AjvJsonSchemaValidator } from '@modelcontextprotocol/sdk/validation/ajv';
import { home, launcher, listen } from './support.js';

const CLIENTS = {
  '2025-11-25': { Client: FirstClient, Stdio: FirstStdio, Http: FirstHttp },
  '2026-07-28': {
    Client: second.Client, Stdio: SecondStdio, Http: second.StreamableHTTPClientTransport,
    options: { versionNegotiation: { mode: { pin: '2026-07-28' } } },
  },
};

const number = { type: 'integer' };
const object = (next, more) => ({ type: 'object', properties: { n: number, next }, ...more });
const node = object({ $ref: '#/$defs/node' });

// In each, `next.n` is an integer only by way of a reference.
const SCHEMAS = {
  defs: object({ $ref: '#/$defs/node' }, { $defs: { node } }),
  root: { $ref: '#/$defs/node', $defs: { node } },
  draft7: object({ $ref: '#/definitions/a~1b' }, { $schema: 'http://json-schema.org/draft-07/schema#', definitions: { 'a/b': object({}) } }),
  recursive: object({ anyOf: [{ $ref: '#' }, { type: 'null' }] }),
  sibling: object({ properties: { n: { $ref: '#/properties/n' } } }),
  anchored: object({ $ref: '#node' }, { $defs: { node: { $anchor: 'node', ...node } } }),
  named: object({ $ref: 'urn:example:node' }, { $id: 'urn:example:node' }),
  same_name: object({ $ref: 'urn:example:node#/$defs/node' }, { $id: 'urn:example:node', $defs: { node } }),
};

const declared = Object.entries({ ...SCHEMAS, dangling: object({ $ref: '#/$defs/absent' }) })
  .map(([name, schema]) => [name, { description: 'Asks a person.', output_schema: schema }]);
const config = (tools) => ({
  toolsets: { desk: { type: 'external', tools: Object.fromEntries(declared) } },
  tools: { '*': { structured_content: true }, ...tools },
});

for (const [version, kind] of Object.entries(CLIENTS)) {
  for (const mode of ['stdio', 'streamable-http']) {
    test(`a client of ${version} over ${mode} lists schemas with references, and hears of a reload`, async (t) => {
      const env = home(config({}));
      const changed = Promise.withResolvers();
      const onChanged = (error, tools) => (error ? changed.reject(error) : changed.resolve(tools));
      const client = new kind.Client({ name: 'acceptance', version: '1' }, { ...kind.options, listChanged: { tools: { onChanged } } });
      const server = mode === 'stdio' ? null : await listen(launcher, [mode, '--port', '0'], env);
      t.after(() => client.close().then(server?.stop));
      await client.connect(server ? new kind.Http(new URL(server.url)) : new kind.Stdio({ command: launcher, args: ['stdio'], env }));

      const { tools } = await client.listTools();
      assert.equal(tools.length, declared.length);
      for (const { name, outputSchema } of tools.filter((tool) => tool.name in SCHEMAS)) {
        const check = new AjvJsonSchemaValidator().getValidator(outputSchema);
        assert.deepEqual([1, 'one'].map((n) => check({ result: { next: { n } } }).valid), [true, false], name);
      }

      writeFileSync(join(env.TOLLGATE_HOME, 'tollgate.yaml'), JSON.stringify(config({ defs: { roles: ['admin'] } })));
      assert.deepEqual((await changed.promise).map((tool) => tool.name), declared.slice(1).map(([name]) => name));
    });
  }
}

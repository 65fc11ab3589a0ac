// The official TypeScript clients, on every transport, against Chinook in SQLite and in PostgreSQL.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import * as second from '@modelcontextprotocol/client';
import { StdioClientTransport as SecondStdio } from '@modelcontextprotocol/client/stdio';
import { Client as FirstClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport as FirstStdio } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport as FirstHttp } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { chinook, chinookInPostgres, home, lacking, launcher, listen, scratch } from './support.js';

const INFO = { name: 'acceptance', version: '1' };
const capabilities = { elicitation: {} };
const CLIENTS = {
  '@modelcontextprotocol/sdk, on 2025-11-25': {
    make: () => new FirstClient(INFO, { capabilities }), Stdio: FirstStdio, Http: FirstHttp, elicit: ElicitRequestSchema,
  },
  '@modelcontextprotocol/client, on 2026-07-28': {
    make: () => new second.Client(INFO, { capabilities, versionNegotiation: { mode: { pin: '2026-07-28' } } }),
    Stdio: SecondStdio, Http: second.StreamableHTTPClientTransport, elicit: 'elicitation/create', modern: true,
  },
};

describe('the TypeScript clients', { skip: lacking({ Chinook: existsSync(chinook), TOLLGATE_TEST_POSTGRES: process.env.TOLLGATE_TEST_POSTGRES }) }, () => {
  let config;

  before(() => {
    const classes = scratch();
    copyFileSync(join(import.meta.dirname, 'Inventory.java.txt'), join(classes, 'Inventory.java'));
    execFileSync('javac', ['-g', '--release', '17', '-d', classes, join(classes, 'Inventory.java')]);
    execFileSync(launcher, ['--version']);
    config = {
      toolsets: {
        lite: { type: 'sql', url: join(chinook, 'Chinook_Sqlite.sqlite'), prefix: 'lite_' },
        pg: { type: 'sql', url: chinookInPostgres().url, prefix: 'pg_', allowed_tables: ['album', 'artist', 'invoice'] },
        stock: { type: 'hook', class: 'acme.Inventory', classpath: [classes], allowed_methods: ['reserve'] },
        py: { type: 'python', tools: ['lite_query'] },
      },
      tools: { pg_query: { budget: { limit: 2 } } },
      approvals: { wait: '5s' },
      policy: {
        rules: [
          { tools: ['reserve'], when: 'args.count > 100', effect: 'deny', reason: 'Too many.' },
          { tools: ['reserve'], when: 'args.count > 10', effect: 'approval' },
          { tools: ['lite_*'], when: 'tables.exists(t, t.endsWith("employee"))', effect: 'deny', reason: 'Not staff records.' },
        ],
      },
    };
  });

  for (const [name, kind] of Object.entries(CLIENTS)) {
    for (const mode of ['stdio', 'streamable-http', 'streamable-http-stateless']) {
      test(`${name}, over ${mode}`, async (t) => {
        const env = home(config);
        const client = kind.make();
        client.setRequestHandler(kind.elicit, () => ({ action: 'accept', content: { approve: true } }));
        const server = mode === 'stdio' ? null : await listen(launcher, [mode, '--port', '0'], env);
        t.after(() => client.close().then(server?.stop));
        await client.connect(server ? new kind.Http(new URL(server.url)) : new kind.Stdio({ command: launcher, args: ['stdio'], env }));
        await scenario(client, kind.modern || mode !== 'streamable-http-stateless');
        assert.match(execFileSync(launcher, ['receipts', 'verify'], { env, encoding: 'utf8' }), /receipts verified/);
      });
    }
  }
});

async function scenario(client, canBeAsked) {
  const call = async (name, args) => {
    const result = await client.callTool({ name, arguments: args });
    return { texts: result.content.map((block) => block.text), error: result._meta['dev.tollgate/error'] };
  };
  const rows = async (name, sql) => JSON.parse((await call(name, { sql })).texts[0]).rows;
  const { tools } = await client.listTools();
  assert.equal(tools.length, 10);
  assert.doesNotMatch(JSON.stringify(tools), /"\$ref"|"\$schema"|"type":\[/);

  assert.deepEqual(await rows('lite_query', 'SELECT Name, count(*) FROM Artist JOIN Album USING (ArtistId) GROUP BY 1 ORDER BY 2 DESC LIMIT 1'), [['Iron Maiden', 21]]);
  assert.deepEqual(await rows('pg_query', 'SELECT name FROM artist WHERE artist_id = 6'), [['Antônio Carlos Jobim']]);
  assert.equal((await call('pg_query', { sql: 'SELECT email FROM customer' })).error, 'denied');
  assert.match((await call('lite_query', { sql: 'SELECT * FROM main."EMPLOYEE"' })).texts[0], /Not staff records\./);

  assert.deepEqual((await call('reserve', { item: 'tea', count: 2 })).texts, ['{"reserved":"2 x tea"}']);
  assert.equal((await call('reserve', { item: 'tea', count: '101' })).error, 'denied');
  assert.equal((await call('reserve', { item: 'tea', count: 11 })).error, canBeAsked ? undefined : 'approval_pending');

  const script = await call('run_python_code', { python_code: 'tools.lite_query(sql="SELECT count(*) FROM Track")["rows"][0][0] + extra', global_variables: { extra: 1 } });
  assert.equal(script.texts[0], '<status>success</status>\n<return_value>\n3504\n</return_value>');

  const spent = "pg_query: 2/2 calls used, 0 remaining. This tool's budget is exhausted.";
  assert.equal((await call('pg_query', { sql: 'SELECT sum(total) FROM invoice' })).texts.at(-1), spent);
  assert.deepEqual(await call('pg_query', { sql: 'SELECT 1' }), { texts: [spent], error: 'budget_exhausted' });
}

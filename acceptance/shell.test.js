// The first example of docs/shell.md, as it is written there, through the TypeScript client.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { home, lacking, launcher, onPath, root } from './support.js';

const page = readFileSync(join(root, 'docs/shell.md'), 'utf8');
const block = (language) => page.match(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's'))[1];

test('the first example of the shell page gives the answers that it shows', { skip: lacking({ bubblewrap: onPath('bwrap') }) }, async (t) => {
  const env = home({});
  writeFileSync(join(env.TOLLGATE_HOME, 'tollgate.yaml'), block('yaml'));
  const client = new Client({ name: 'acceptance', version: '1' });
  await client.connect(new StdioClientTransport({ command: launcher, args: ['stdio'], env }), { timeout: 600_000 });
  t.after(() => client.close());

  const { tools } = await client.listTools();
  assert.deepEqual(tools.map((tool) => tool.name).sort(), ['read_shell_file', 'reset_shell', 'run_command', 'write_shell_file']);
  const calls = [...block('text').matchAll(/^(\w+) (.*)\n→ (.*)$/gm)];
  assert.equal(calls.length, 2);
  for (const [, name, args, answer] of calls) {
    const result = await client.callTool({ name, arguments: JSON.parse(args) });
    assert.equal(result.content[0].text, answer);
  }

  await client.callTool({ name: 'reset_shell', arguments: {} });
  const gone = await client.callTool({ name: 'read_shell_file', arguments: { path: 'fruit.txt' } });
  assert.equal(gone.isError, true);
  assert.match(JSON.stringify(gone.content), /no such file.*files were lost, because it was reset/);
});

// Runs what the guides and the built-in skills tell their readers to run.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { home, lacking, launcher, listen, onPath, root, scratch } from './support.js';

const skip = lacking({ sqlite3: onPath('sqlite3') });
const SKILLS = 'toolsets/context/src/main/resources/dev/tollgate/skills/internal';

/** The fenced blocks of a page, without their indentation. */
const blocks = (page) => [...readFileSync(join(root, page), 'utf8').matchAll(/^( *)```(\w+)\n([^]*?)^ *```/gm)]
  .map(([, indent, language, text]) => ({ language, text: text.replaceAll(new RegExp(`^${indent}`, 'gm'), '') }));

function newUser() {
  const env = { ...home({}), PATH: `${root}:${process.env.PATH}` };
  const options = { env, cwd: env.TOLLGATE_HOME, encoding: 'utf8' };
  return { env, path: (name) => join(options.cwd, name), options, run: (command) => execFileSync('bash', ['-ec', command], options) };
}

/** Runs a page's console blocks, in which "..." stands for any text and ID for that of a waiting request. Gives the last output. */
function follow(page, user) {
  let [kept, said, id] = ['', '', ''];
  for (const step of page.filter(({ language }) => language === 'console').flatMap(({ text }) => text.split(/^\$ /m).slice(1))) {
    const [command, ...expected] = step.trim().split('\n');
    kept += /\(\) \{|^export /.test(command) ? `${command}\n` : '';
    const { stdout, status } = spawnSync('bash', ['-c', `exec 2>&1; ${kept}${command.replace(' ID ', ` ${id} `)}`], user.options);
    if (!expected.length) assert.equal(status, 0, stdout);
    for (const part of expected.join('...').split('...')) assert.ok(stdout.includes(part), `${command} gave ${stdout}`);
    [said, id] = [stdout, stdout.match(/as request (\w+)/)?.[1] ?? id];
  }
  return said;
}

async function connect(t, transport) {
  const client = new Client({ name: 'agent', version: '1' });
  await client.connect(transport);
  t.after(() => client.close());
  return async (name, args) => (await client.callTool({ name, arguments: args })).content[0].text;
}

test('the first guide leads to an entry with which a client is guarded', { skip }, async (t) => {
  const user = newUser();
  const page = blocks('docs/start.md');
  writeFileSync(user.path('shop.yaml'), page.find(({ language }) => language === 'yaml').text);
  const { command, args } = JSON.parse(follow(page, user).match(/\{"mcpServers".*/)[0]).mcpServers.tollgate;
  const call = await connect(t, new StdioClientTransport({ command, args, env: user.env }));
  assert.match(await call('query', { sql: 'SELECT * FROM product ORDER BY price DESC LIMIT 1' }), /"rows":\[\["pot",30]]/);
});

test('the guide leads to two tenants with a mask, a spending limit and a rule on what was seen', { skip }, async (t) => {
  const user = newUser();
  const page = blocks('docs/tenants.md');
  const [config, keys] = page.filter(({ language }) => language === 'yaml');
  writeFileSync(user.path('tenants.yaml'), config.text);
  follow(page, user);
  const made = user.run('tollgate keys create acme');
  appendFileSync(user.path('tenants.yaml'), keys.text.replace('sha256:...', made.match(/sha256:\w+/)[0]));
  const server = await listen(launcher, ['streamable-http', '--config', user.path('tenants.yaml'), '--port', '0'], user.env);
  const headers = { authorization: `Bearer ${made.match(/\btg_[\w-]+/)[0]}` };
  const call = await connect(t, new StreamableHTTPClientTransport(new URL(server.url), { requestInit: { headers } }));
  t.after(server.stop);
  assert.match(await call('query', { sql: 'SELECT * FROM sale' }), /"rows":\[\[1,"acme","1111",80.5]]/);
});

test('the skills draft a project and answer from it, and its queries move to a server that has only a profile', { skip }, async (t) => {
  const user = newUser();
  user.run('sqlite3 shop.db "CREATE TABLE orders (id INTEGER PRIMARY KEY); INSERT INTO orders VALUES (1), (2)"');
  let said = '';
  for (const { language, text } of ['semantic-draft', 'semantic-answer'].flatMap((name) => blocks(`${SKILLS}/${name}/SKILL.md`))) {
    if (language === 'yaml') writeFileSync(user.path('tollgate.yaml'), text);
    else said += user.run(text);
  }
  assert.match(said, /"rows":\[\[2]][^]*"stored":true[^]*How many orders are there/);
  user.run('tollgate queries export > queries.yml');
  // Wren reads the file with PyYAML.
  assert.equal(user.run(`/usr/bin/python3 -c "import yaml; print(yaml.safe_load(open('queries.yml'))['pairs'][0]['nl'])"`), 'How many orders are there?\n');
  assert.match(user.run(`tollgate queries delete ${said.match(/^(\w{12}) +How many/m)[1]}; tollgate queries list`), /No query is stored/);

  const other = newUser();
  const wren = scratch();
  mkdirSync(join(wren, 'data'));
  writeFileSync(join(wren, 'data/orders.csv'), 'id\n1\n2\n3\n');
  writeFileSync(join(wren, 'profiles.yml'), 'active: dev\nprofiles:\n  dev: {datasource: local_file, url: "${DATA}", format: csv}\n');
  writeFileSync(join(wren, '.env'), `DATA=${wren}/data\n`);
  other.env.WREN_HOME = wren;
  other.run(`cp -r '${user.path('shop-project')}' .`);
  writeFileSync(other.path('tollgate.yaml'), blocks('docs/wren.md')[0].text);
  assert.match(other.run(`tollgate queries import '${user.path('queries.yml')}'`), /Stored 1, and skipped 0/);
  const call = await connect(t, new StdioClientTransport({ command: launcher, args: ['stdio'], env: other.env }));
  const [{ sql }] = JSON.parse(await call('recall_queries', { question: 'How many orders?' })).queries;
  assert.match(await call('query', { sql }), /"rows":\[\[3]]/);
});

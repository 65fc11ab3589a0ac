// The first examples of asking.md, history.md and web-search.md, in one server, with a real searx that has one local engine.
import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { promisify } from 'node:util';
import * as second from '@modelcontextprotocol/client';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { chromium } from 'playwright-core';
import { home, lacking, launcher, listen, onPath, root, scratch } from './support.js';

const example = (page, language) => readFileSync(join(root, 'docs', page), 'utf8').split(`\`\`\`${language}\n`)[1].split('```')[0];

/** The engine finds a page whose word is in the query, and fails for the query "outage". */
async function startSearx(folder) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const database = join(folder, 'pages.db');
  execFileSync('sqlite3', [database], { input: readFileSync(join(import.meta.dirname, 'pages.sql')) });
  writeFileSync(join(folder, 'searx.yml'), JSON.stringify({
    general: { debug: false, instance_name: 'test' },
    brand: {},
    search: { safe_search: 0, autocomplete: '', default_lang: '', ban_time_on_fail: 0, max_ban_time_on_fail: 0 },
    server: { port, bind_address: '127.0.0.1', secret_key: 'only-for-tests', base_url: false, http_protocol_version: '1.0' },
    ui: { static_path: '/usr/share/python3-searx/static', templates_path: '/usr/share/python3-searx/templates', default_theme: 'oscar', default_locale: '' },
    outgoing: { request_timeout: 20 },
    locales: { en: 'English' },
    doi_resolvers: { local: 'http://127.0.0.1/' },
    default_doi_resolver: 'local',
    engines: [{
      name: 'pages', shortcut: 'p', engine: 'sqlite', categories: 'general', database, result_template: 'default.html',
      query_str: "SELECT title, url, content FROM page WHERE instr(iif(:query = 'outage', json(:query), :query), word)",
    }],
  }));
  return listen('searx-run', [], { ...process.env, SEARX_SETTINGS_PATH: join(folder, 'searx.yml'), TMPDIR: folder });
}

describe("an agent's workbench", { skip: lacking({ searx: onPath('searx-run'), sqlite3: onPath('sqlite3'), chromium: onPath('chromium') }) }, () => {
  const folder = scratch();
  const env = home({}, folder);
  const forms = [];
  let searx, server, client;
  const call = async (name, args) => {
    const result = await client.callTool({ name, arguments: args, _meta: { 'dev.tollgate/run': 'month-end' } });
    return { text: result.content[0].text, error: result._meta['dev.tollgate/error'], id: result._meta['dev.tollgate/receipt'] };
  };
  const titles = async (args) => JSON.parse((await call('web_search', args)).text).results.map(({ title }) => title);
  const tollgate = async (...args) => (await promisify(execFile)(launcher, args, { env })).stdout;

  before(async () => {
    searx = await startSearx(folder);
    await tollgate('--version');
    const built = join(root, '.build', readFileSync(join(root, '.build/current'), 'utf8').trim(), 'lib/*');
    writeFileSync(join(folder, 'Refunds.java'), example('asking.md', 'java'));
    copyFileSync(join(import.meta.dirname, 'Returns.java.txt'), join(folder, 'Returns.java'));
    execFileSync('javac', ['-g', '-proc:none', '--release', '17', '-cp', built, '-d', 'classes', 'Refunds.java', 'Returns.java'], { cwd: folder });
    const search = example('web-search.md', 'yaml').replace('toolsets:\n', '').replace('http://localhost:8888', searx.url);
    const returns = '  returns: {type: hook, class: Returns, classpath: [classes], allowed_methods: [takeBack]}\n';
    writeFileSync(join(folder, 'tollgate.yaml'), example('asking.md', 'yaml') + returns + search + example('history.md', 'yaml'));
    server = await listen(launcher, ['streamable-http', '--port', '0'], env);
    client = new Client({ name: 'acceptance', version: '1' }, { capabilities: { elicitation: {} } });
    client.setRequestHandler(ElicitRequestSchema, ({ params }) => {
      forms.push(params.message);
      return { action: 'accept', content: { approve: params.message.includes('900') } };
    });
    await client.connect(new StreamableHTTPClientTransport(new URL(server.url)));
  });

  after(async () => {
    await client?.close();
    await server?.stop();
    await searx?.stop();
  });

  test("a tool asks the client's user, and only when it must", async () => {
    assert.equal((await call('refund', { amount: 20 })).text, 'Refunded 20');
    assert.deepEqual(forms, []);
    assert.equal((await call('refund', { amount: 900 })).text, 'Refunded 900');
    assert.equal((await call('refund', { amount: 7000 })).error, 'approval_denied');
    assert.deepEqual(forms.map((form) => form.split('\n').at(-1)), ['A refund of 900 is large.', 'A refund of 7000 is large.']);
  });

  test('a client that sends the call again for each form gets each question once', async (t) => {
    const modern = new second.Client({ name: 'acceptance', version: '1' }, { capabilities: { elicitation: {} }, versionNegotiation: { mode: { pin: '2026-07-28' } } });
    const asked = [];
    modern.setRequestHandler('elicitation/create', ({ params }) => {
      asked.push(params.message.split('\n').at(-1));
      return { action: 'accept', content: { approve: true, ...(params.requestedSchema.properties.result && { result: '2 kg' }) } };
    });
    t.after(() => modern.close());
    await modern.connect(new second.StreamableHTTPClientTransport(new URL(server.url)));
    assert.equal((await modern.callTool({ name: 'take_back', arguments: {} })).content[0].text, 'client:local weighed 2 kg');
    assert.deepEqual(asked, ['It is late.', 'What does it weigh?']);
  });

  test('searx finds, filters and fails', async () => {
    assert.deepEqual(JSON.parse((await call('web_search', { query: 'thé & c++', language: 'fr', region: 'ch' })).text),
      { results: [{ title: 'Thé & <lait>', url: 'https://fr.example/a?b=1&c=2', snippet: 'Du thé, 茶.' }] });
    assert.match(searx.log(), /language=fr-CH/);
    assert.equal((await titles({ query: 'tea' })).length, 3);
    assert.equal((await titles({ query: 'tea', max_results: 2 })).length, 2);
    assert.deepEqual(await titles({ query: 'tea', include_domains: ['tea.example'], exclude_domains: ['shop.tea.example'] }), ['Green tea']);
    for (const word of ['!p', '?p', ':de', '<3', '!!w']) assert.deepEqual(await titles({ query: `${word} x` }), [word]);
    assert.deepEqual(await titles({ query: 'nothing' }), []);
    assert.equal((await call('web_search', { query: 'outage' })).error, 'unavailable');
  });

  test('the agent and the operator reread a result after its source has gone', async (t) => {
    const found = await call('web_search', { query: 'thé & c++' });
    await searx.stop();
    assert.equal((await call('web_search', { query: 'tea' })).error, 'unavailable');
    const { calls } = JSON.parse((await call('list_run_calls', {})).text);
    assert.equal(calls[1].id, found.id);
    assert.equal((await call('read_run_call', { id: found.id })).text, found.text);

    const exported = (await tollgate('runs', 'export', 'month-end')).trim().split('\n').map((line) => JSON.parse(line));
    assert.deepEqual(exported.map(({ id }) => id), calls.map(({ id }) => id).reverse());
    assert.equal(exported.at(-2).result.content[0].text, found.text);
    assert.match(await tollgate('runs', 'show', 'month-end'), /Thé & <lait>/);

    const browser = await chromium.launch({ executablePath: onPath('chromium') });
    t.after(() => browser.close());
    const page = await browser.newPage();
    await page.goto(new URL('/console', server.url).href);
    await page.getByLabel('Key').fill(readFileSync(join(folder, 'console.key'), 'utf8').trim());
    await page.getByRole('button', { name: 'Open the console' }).click();
    await page.getByRole('link', { name: 'Runs' }).click();
    await page.getByRole('link', { name: 'month-end' }).click();
    const row = page.locator('details.kept').nth(-2);
    await row.locator('summary').click();
    assert.equal(await row.locator('pre').first().textContent(), found.text);
  });
});

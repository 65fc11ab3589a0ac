// The console, in a real browser. With SCREENSHOTS set to a folder, it also saves a picture of each page there.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { chromium } from 'playwright-core';
import { home, lacking, launcher, listen, onPath, root, scratch } from './support.js';

const AGENT_KEY = 'the-key-of-the-test-agent';
const MARKUP = '<img src=x onerror="document.title=1">';

describe('the console', { skip: lacking({ chromium: onPath('chromium') }) }, () => {
  const problems = [];
  let env, server, browser, page, agent;

  const call = (name, args) => agent.callTool({ name, arguments: args, _meta: { 'dev.tollgate/run': 'month-end' } });
  const open = (name) => page.getByRole('link', { name }).first().click();
  const shoot = (name) => process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });

  before(async () => {
    const folder = scratch();
    const schema = readFileSync(join(root, 'server/src/main/resources/dev/tollgate/server/internal/example/shop.sql'));
    execFileSync('python3', ['-c', 'import sqlite3, sys; sqlite3.connect(sys.argv[1]).executescript(sys.stdin.buffer.read().decode())', join(folder, 'shop.db')], { input: schema });
    env = home({
      toolsets: {
        shop: { type: 'sql', url: 'shop.db', allowed_tables: ['customers', 'orders'] },
        billing: { type: 'hook', class: 'dev.tollgate.server.internal.example.Billing', allowed_methods: ['balance', 'sendPayment'] },
        desk: { type: 'external', tools: { weigh_parcel: { description: 'Asks the post room to weigh a parcel.' } } },
      },
      pools: { payments: { limit: 20.5, cost: '0.25', scope: 'global', per: '1d' } },
      tools: { query: { budget: 5, cite: true }, send_payment: { budget: { pool: 'payments' } } },
      labels: { untrusted: { tools: 'query' } },
      policy: { rules: [{ tools: 'send_payment', effect: 'approval', reason: 'Payments need a second pair of eyes.' }, { name: 'ceiling', tools: 'send_payment', when: 'args.amount > 10000', effect: 'deny' }] },
      http: { keys: { 'finance-bot': `sha256:${createHash('sha256').update(AGENT_KEY).digest('hex')}` } },
    }, folder);
    server = await listen(launcher, ['streamable-http', '--port', '0'], env);
    agent = new Client({ name: 'agent', version: '1' });
    await agent.connect(new StreamableHTTPClientTransport(new URL(server.url), { requestInit: { headers: { Authorization: `Bearer ${AGENT_KEY}` } } }));
    browser = await chromium.launch({ executablePath: onPath('chromium') });
    page = await browser.newPage({ viewport: { width: 1180, height: 560 }, locale: 'en-GB' });
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => /Content Security|Trusted/.test(message.text()) && problems.push(message.text()));
    page.on('request', (request) => request.url().startsWith(new URL(server.url).origin) || problems.push(request.url()));
  });

  after(async () => {
    await browser?.close();
    await agent?.close();
    await server?.stop();
  });

  test("opens for an operator's key and not for an agent's", async () => {
    const response = await page.goto(new URL('/console', server.url).href);
    assert.match(response.headers()['content-security-policy'], /^default-src 'none'; script-src 'self';/);
    for (const [key, expected] of [[AGENT_KEY, "not an operator's key"], [readFileSync(join(env.TOLLGATE_HOME, 'console.key'), 'utf8'), 'No call is waiting']]) {
      await page.getByLabel('Key').fill(key.trim());
      await page.getByRole('button', { name: 'Open the console' }).click();
      await page.getByText(expected).waitFor();
    }
    assert.deepEqual(await page.context().cookies(), []);
  });

  test('approves, edits and denies waiting calls', async () => {
    const approved = call('send_payment', { to: 'Harbour Books', amount: '1250.000000000000000001' });
    await page.getByText('1250.000000000000000001').waitFor();
    await shoot('approvals');
    await page.getByRole('button', { name: 'Approve' }).click();
    assert.match((await approved).content[0].text, /"amount":1250\.000000000000000001/);

    const edited = call('send_payment', { to: 'Kame Tea', amount: 900 });
    await page.locator('article', { hasText: 'Kame Tea' }).getByRole('button', { name: 'Edit' }).click();
    await page.getByLabel('Arguments').fill((await page.getByLabel('Arguments').inputValue()).replace('900', '90'));
    await page.getByRole('button', { name: 'Approve as edited' }).click();
    assert.match((await edited).content[0].text, /"amount":90,/);

    const denied = call('send_payment', { to: 'Unknown Ltd', amount: 70 });
    const card = page.locator('article', { hasText: 'Unknown Ltd' });
    await card.getByLabel('Reason').fill('No such supplier');
    await card.getByRole('button', { name: 'Deny' }).click();
    assert.match((await denied).content[0].text, /No such supplier/);
  });

  test("gives an external tool's result", async () => {
    const weighed = call('weigh_parcel', {});
    await page.getByLabel('Result').fill('{"grams": 410}');
    await page.getByRole('button', { name: 'Send result' }).click();
    assert.equal((await weighed).content[0].text, '{"grams":410}');
  });

  test('shows calls live, with filters, verdicts and receipts', async () => {
    await open('Calls');
    await call('query', { sql: 'SELECT name, city FROM customers' });
    await call('query', { sql: 'SELECT * FROM salaries' });
    await call('send_payment', { to: 'Harbour Books', amount: 20000 });
    await call('query', { sql: 'SELECT customer_id, sum(cents) FROM orders GROUP BY 1' });
    await page.getByText('sum(cents)').first().waitFor();
    await shoot('calls');
    await page.getByLabel('Outcome').selectOption('denied');
    await page.getByLabel('Tool').fill('send_payment');
    await page.waitForFunction(() => document.querySelectorAll('details').length === 1);
    await page.locator('summary').click();
    assert.match(await page.locator('.detail').innerText(), /Verdict: deny, by ceiling\.[^]*"signature":/);
  });

  test('shows budgets as bars, and resets one', async () => {
    await open('Budgets');
    await page.getByText('2 / 5').waitFor();
    await shoot('budgets');
    await page.locator('section', { hasText: 'query' }).getByRole('button', { name: 'Reset' }).click();
    await page.getByText('Not drawn on yet.').waitFor();
    assert.match((await call('query', { sql: 'SELECT 1' })).content[1].text, /1\/5 calls used/);
    assert.equal(await page.getByText('0.5 / 20.5').count(), 1);
  });

  test('shows a label with the call that brought it, and clears it', async () => {
    await open('Labels');
    await page.getByText('Came with query').waitFor();
    await page.locator('section', { hasText: 'finance-bot' }).getByRole('button', { name: 'Clear' }).click();
    await page.getByText('No caller has a label.').waitFor();
  });

  test("draws a run's citations, and shows what an agent wrote only as text", async () => {
    await call('record_finding', { finding: 'Kame Tea spends the most. [REF|d_1|d_2]' });
    await call('record_finding', { finding: `${MARKUP} [REF|a_4]` });
    await open('Runs');
    await open('month-end');
    await page.locator('svg g.finding').nth(1).waitFor();
    await shoot('run');
    assert.equal(await page.locator('svg path').count(), 3);
    assert.match(await page.locator('main').textContent(), /<img src=x onerror=/);
    assert.equal(await page.locator('main img').count(), 0);
  });

  test('tries a tool through the gate', async () => {
    await open('Tools');
    const tool = page.locator('details', { has: page.getByText('query', { exact: true }) });
    await tool.locator('summary').click();
    await tool.locator('textarea').fill('SELECT count(*) AS customers FROM customers');
    await tool.getByRole('button', { name: 'Call' }).click();
    await tool.getByText('"rows":[[3]]').waitFor();
    await shoot('tools');
    assert.match(execFileSync(launcher, ['receipts', 'list', '--limit', '1'], { env, encoding: 'utf8' }), /operator:local +query +ok/);
  });

  test('takes no action for another site, even with the key', async () => {
    const key = readFileSync(join(env.TOLLGATE_HOME, 'console.key'), 'utf8').trim();
    const reset = async (headers) => (await fetch(new URL('/console/api/reset', server.url), { method: 'POST', body: '{"name":"payments"}', headers })).status;
    assert.equal(await reset({ 'Content-Type': 'application/json' }), 401);
    assert.equal(await reset({ Authorization: `Bearer ${key}`, 'Content-Type': 'text/plain' }), 415);
    assert.equal(await reset({ Authorization: `Bearer ${key}`, 'Content-Type': 'application/json', Origin: 'http://localhost:1' }), 403);
  });

  test('stands alone for those who use stdio, and fits a phone', async (t) => {
    const alone = await listen(launcher, ['console', '--port', '0'], env);
    t.after(alone.stop);
    const phone = await browser.newPage({ viewport: { width: 380, height: 700 }, colorScheme: 'dark' });
    await phone.goto(alone.url);
    await phone.getByRole('link', { name: 'Calls' }).click();
    await phone.getByText('record_finding').first().waitFor();
    if (process.env.SCREENSHOTS) await phone.screenshot({ path: join(process.env.SCREENSHOTS, 'phone.png') });
    assert.doesNotMatch(phone.url(), /key=/);
    assert.ok(await phone.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    assert.equal((await fetch(new URL('/mcp', alone.url))).status, 404);
  });

  test('raised no error, and loaded nothing from elsewhere', () => assert.deepEqual(problems, []));
});

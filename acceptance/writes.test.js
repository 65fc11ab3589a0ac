// A write to PostgreSQL under approval, as its operator meets it: in a chat notice, on the command line and in a browser.
// With SCREENSHOTS set to a folder, it also saves pictures there.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { after, before, describe, test } from 'node:test';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { chromium } from 'playwright-core';
import { Webhook } from 'standardwebhooks';
import { home, lacking, launcher, listen, onPath, postgres } from './support.js';

const SECRET = `whsec_${Buffer.from('the secret of the test receiver').toString('base64')}`;
const MARKUP = '<img src=x onerror=alert(1)><!channel>';

describe('a write under approval', { skip: lacking({ chromium: onPath('chromium'), PostgreSQL: process.env.TOLLGATE_TEST_POSTGRES }) }, () => {
  const notices = new EventEmitter();
  const problems = [];
  let database, receiver, env, server, browser, page, agent, mistaken;
  let statuses = [];

  const query = (sql) => agent.callTool({ name: 'query', arguments: { sql } });
  const request = async (sql) => (await query(sql))._meta['dev.tollgate/approval'];
  const tollgate = (...args) => execFileSync(launcher, args, { env, encoding: 'utf8' });
  const card = (id) => page.locator('article', { hasText: id });
  const shoot = (name) => process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
  const fits = () => page.evaluate(() => globalThis.document.documentElement.scrollWidth <= globalThis.innerWidth);
  const day = (daysOn) => new Date(Date.now() + daysOn * 86_400_000).toISOString().slice(0, 10);

  async function connect(capabilities) {
    const client = new Client({ name: 'agent', version: '1' }, { capabilities });
    await client.connect(new StreamableHTTPClientTransport(new URL(server.url)));
    return client;
  }

  before(async () => {
    database = postgres();
    database.sql(`CREATE TABLE product (id int PRIMARY KEY, name text, price numeric, cost text);
      INSERT INTO product SELECT n, CASE n WHEN 1 THEN '${MARKUP}' ELSE 'Tea no. ' || n END, n + 0.5, 'hidden-cost' FROM generate_series(1, 1000) n`);
    receiver = createServer(async (notice, response) => {
      const body = await text(notice);
      const status = statuses.shift() ?? 200;
      if (status) response.writeHead(status).end();
      notices.emit('notice', body, notice.headers);
    }).listen(0, '127.0.0.1');
    await once(receiver, 'listening');
    const rename = {
      description: 'Renames a product.', writes: true, sql: 'UPDATE product SET name = :label WHERE id = :id',
      parameters: { id: { type: 'integer' }, label: { type: 'string' } },
    };
    env = home({
      toolsets: { shop: { type: 'sql', url: database.url, allow_writes: true, max_rows_affected: 100, denied_columns: ['product.cost'], queries: { rename } } },
      policy: { rules: [{ when: 'writes', effect: 'approval' }] },
      receipts: { redact: ['label'] },
      approvals: { wait: '0s', webhook: { url: `http://127.0.0.1:${receiver.address().port}/hook`, secret: SECRET } },
    });
    server = await listen(launcher, ['streamable-http', '--port', '0'], env);
    agent = await connect({});
    browser = await chromium.launch({ executablePath: onPath('chromium') });
    page = await browser.newPage({ viewport: { width: 1180, height: 900 }, locale: 'en-GB', timezoneId: 'UTC' });
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('dialog', (dialog) => problems.push(dialog.message()));
  });

  after(async () => {
    await browser?.close();
    await agent?.close();
    await server?.stop();
    receiver?.closeAllConnections();
    receiver?.close();
  });

  test('sends a signed notice, again after a failure, whose link leads to the request', async () => {
    assert.equal((await query("SELECT 'DELETE FROM product'")).isError, false);
    statuses = [503];
    const first = once(notices, 'notice');
    mistaken = await request(`UPDATE product SET price = 0, name = '${MARKUP}' -- WHERE id = 7`);
    await first;
    const [body, headers] = await once(notices, 'notice');
    const notice = new Webhook(SECRET).verify(body, headers);
    assert.match(notice.text, /It would update 1,000 rows\. It has no WHERE\./);
    assert.doesNotMatch(notice.text, /<|Tea no/);
    await page.goto(notice.data.link);
    await page.getByLabel('Key').fill(readFileSync(join(env.TOLLGATE_HOME, 'console.key'), 'utf8').trim());
    await page.getByRole('button', { name: 'Open the console' }).click();
    await page.locator('article.linked', { hasText: mistaken }).waitFor();
  });

  test('keeps redacted arguments out of a notice, and waits for no receiver', async () => {
    statuses = [0];
    const unanswered = once(notices, 'notice');
    const result = await agent.callTool({ name: 'rename', arguments: { id: 3, label: 'top secret blend' } });
    const [body] = await unanswered;
    assert.match(body, /It would update 1 row/);
    assert.doesNotMatch(body, /top secret/);
    tollgate('approvals', 'deny', result._meta['dev.tollgate/approval']);
  });

  test("shows its size on the command line, and in the client's form without any row", async () => {
    const listed = tollgate('approvals', 'list');
    assert.match(listed, /It would update 1,000 rows\. It has no WHERE\.[^]*\n {4}UPDATE product\n {4}SET price = 0[^]*Tea no\. 2/);
    assert.doesNotMatch(listed, /cost/);
    const asked = await connect({ elicitation: {} });
    let shown;
    asked.setRequestHandler(ElicitRequestSchema, ({ params }) => {
      shown = params.message;
      return { action: 'accept', content: { approve: true } };
    });
    let result;
    do result = await asked.callTool({ name: 'query', arguments: { sql: 'DELETE FROM product WHERE id > 997' } });
    while (result._meta['dev.tollgate/approval']);
    await asked.close();
    assert.match(shown, /It would delete 3 rows\.\n\n {4}DELETE FROM product\n {4}WHERE id > 997/);
    assert.doesNotMatch(shown, /Tea no/);
    assert.match(result.content[0].text, /"rows_affected":3/);
  });

  test('shows its size and rows in the console, as text, on a phone too', async () => {
    await page.reload();
    assert.match(await card(mistaken).innerText(), /write · 1,000 rows[^]*no WHERE[^]*max_rows_affected[^]*<img src=x[^]*Tea no\. 5/);
    assert.equal(await page.locator('main img').count(), 0);
    await card(mistaken).getByRole('button', { name: 'Deny' }).click({ trial: true });
    await shoot('write');
    await page.setViewportSize({ width: 380, height: 800 });
    await shoot('write-phone');
    assert.ok(await fits());
    await page.setViewportSize({ width: 1180, height: 1400 });
    await card(mistaken).getByLabel('Reason').fill('That is every product');
    await card(mistaken).getByRole('button', { name: 'Deny' }).click();
    await card(mistaken).getByText('Denied.').waitFor();
  });

  test('decides one request for a double click, and moves none as the list changes', async () => {
    await page.getByRole('button', { name: 'Clear finished' }).click();
    const ids = [];
    for (const id of [11, 12, 13]) ids.push(await request(`UPDATE product SET price = 1 WHERE id = ${id}`));
    const approve = (id) => card(id).getByRole('button', { name: 'Approve' });
    await approve(ids[2]).click({ trial: true });
    const place = await approve(ids[2]).boundingBox();
    const { x, y } = await approve(ids[0]).boundingBox();
    await page.mouse.dblclick(x + 9, y + 9);
    await card(ids[0]).getByText('Approved.').waitFor();
    await page.mouse.click(x + 9, y + 9);
    tollgate('approvals', 'deny', ids[1]);
    ids.push(await request('DELETE FROM product WHERE id = 14'));
    await card(ids[1]).getByText('No longer waiting').waitFor();
    await card(ids[3]).waitFor();
    await shoot('decided');
    assert.deepEqual(await approve(ids[2]).boundingBox(), place);
    assert.deepEqual(tollgate('approvals', 'list', '--json').trim().split('\n').map((line) => JSON.parse(line).id), ids.slice(2));
    assert.match((await query('UPDATE product SET price = 1 WHERE id = 11')).content[0].text, /"rows_affected":1/);
    assert.equal(database.sql('SELECT count(*) FROM product WHERE price <= 1').trim(), '1');
  });

  test('finds a failure and a decision by their day, behind many later calls', async () => {
    await query('SELECT 1 / 0');
    for (let i = 0; i < 130; i++) await query(`SELECT ${i}`);
    await page.setViewportSize({ width: 1180, height: 640 });
    await page.getByRole('link', { name: 'Calls' }).click();
    await page.getByRole('button', { name: 'Show older' }).click();
    await page.getByText('3 rows affected').waitFor();
    await page.getByLabel('Outcome').selectOption('failed');
    await page.getByLabel('From').fill(day(-1));
    await page.getByLabel('Until').fill(day(0));
    await page.getByText('3 rows affected').waitFor({ state: 'detached' });
    assert.match(await page.locator('.list').innerText(), /division by zero[^]*By operator:local\. That is every product/);
    await shoot('failures');
    await page.setViewportSize({ width: 380, height: 800 });
    await shoot('failures-phone');
    assert.ok(await fits());
    await page.getByLabel('Until').fill(day(-1));
    await page.getByText('No call matches.').waitFor();

    assert.match(tollgate('receipts', 'list', '--since', 'yesterday', '--outcome', 'approval_denied'), /operator:local +- +That is every product/);
    assert.match(tollgate('receipts', 'list', '--until', '2d'), /no such receipts/);
    assert.match(tollgate('receipts', 'verify'), /verified/);
    assert.deepEqual(problems, []);
  });
});

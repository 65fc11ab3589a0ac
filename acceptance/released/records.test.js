// What the stores of 47be7f9 and later also hold, read by this checkout.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { home, postgres } from '../support.js';
import { unruly } from '../upstreams/support.js';
import { billing, commands, pay, skip, stores } from './support.js';

for (const [name, store] of stores) {
  test(`${name} keeps its labels, sums of costs, pins and results`, { skip }, () => {
    const server = unruly([{ name: 'echo', description: 'Repeats.' }, 'steady']);
    const shop = postgres();
    shop.sql("CREATE TABLE sale (tenant text, note text); INSERT INTO sale VALUES ('local', 'anvils'), ('bolt', 'bolts')");
    const [old, current] = commands(home({
      store: store(),
      toolsets: {
        billing,
        other: server.toolset({ start_timeout: '2m' }),
        shop: { type: 'sql', url: shop.url, row_filters: { sale: { where: 'tenant = :t', bind: { t: { principal: 'name' } } } } },
      },
      tools: { send_payment: { budget: { limit: 10, cost: 'args.amount' } }, query: { cite: true } },
      labels: { private: { tables: ['sale'] } },
      policy: { rules: [{ tools: ['balance'], when: "'private' in seen", effect: 'deny' }] },
      runs: { keep_results: true },
    }));

    assert.match(old('call', 'echo', '{"word":"first"}'), /"word":"first"/);
    assert.match(pay(old, 2.25), /2\.25\/10 spent/);
    assert.match(old('call', 'query', '{"sql":"SELECT note FROM sale"}'), /anvils/);
    server.offer([{ name: 'echo', description: 'Repeats, and more.' }, 'steady']);

    const listed = current('call', 'list_run_calls');
    assert.deepEqual([...listed.matchAll(/"tool":"(\w+)"/g)].map((found) => found[1]), ['query', 'send_payment', 'echo']);
    const id = listed.match(/"id":"(\w+)"/)[1];
    assert.match(current('call', 'balance'), new RegExp(`"private" came with the result of query \\(call ${id}\\)`));
    assert.match(current('call', 'read_run_call', JSON.stringify({ id })), /anvils/);
    assert.match(current('call', 'check_citations', '{"text":"[REF|d_1]"}'), /"valid":true.*anvils/);
    assert.match(pay(current, 8), /costs 8, but only 7\.75 of 10 remains/);
    assert.match(current('call', 'steady', '{"word":"same"}'), /"word":"same"/);
    assert.match(current('call', 'echo'), /echo is held/);
    current('pins', 'accept', current('pins', 'list').match(/pins accept (\w+)/)[1]);
    assert.match(current('call', 'echo', '{"word":"again"}'), /"word":"again"/);
    assert.match(current('receipts', 'verify'), /^\d+ receipts verified/m);
  });
}

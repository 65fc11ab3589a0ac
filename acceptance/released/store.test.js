// A store that the released jars in TOLLGATE_TEST_RELEASED made, opened by this checkout's. See .ci/compatibility.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import { home, lacking, postgres, root } from '../support.js';

const released = process.env.TOLLGATE_TEST_RELEASED;
const skip = lacking({ 'the released jars': released, PostgreSQL: process.env.TOLLGATE_TEST_POSTGRES });

for (const [name, store] of [['SQLite', () => undefined], ['PostgreSQL', () => postgres().url]]) {
  test(`${name} keeps its receipts, counts, approvals, runs and citations`, { skip }, () => {
    const env = home({
      store: store(),
      toolsets: { billing: { type: 'hook', class: 'dev.tollgate.server.internal.example.Billing', allowed_methods: ['balance', 'sendPayment'] } },
      tools: { balance: { budget: 5, cite: true }, send_payment: { approval: true } },
      approvals: { wait: '0s' },
    });
    const run = (lib) => (...args) => {
      const java = ['-XX:TieredStopAtLevel=1', '-cp', join(lib, '*'), 'dev.tollgate.server.internal.cli.Main'];
      const { stdout, stderr } = spawnSync('java', [...java, '--run', 'march', ...args], { env, encoding: 'utf8' });
      return stdout + stderr;
    };
    const [old, current] = [run(released), run(join(root, 'server/target/lib'))];
    const pay = (tollgate, amount) => tollgate('call', 'send_payment', JSON.stringify({ to: 'Kame Tea', amount }));
    const request = (amount) => pay(old, amount).match(/request (\w+)/)[1];

    assert.match(old('call', 'balance'), /\[REF\|d_1\][^]*1\/5 calls used/);
    old('approvals', 'approve', request(1));
    const waiting = request(2);
    const before = old('receipts', 'export').split('\n').filter((line) => line.includes('"kind":"call"'));
    assert.equal(before.length, 3);

    assert.match(current('call', 'balance'), /\[REF\|d_2\][^]*2\/5 calls used/);
    assert.match(pay(current, 1), /"amount":1/);
    assert.match(current('approvals', 'deny', waiting, '--reason', 'Too late'), /Denied/);
    assert.match(pay(current, 2), /Too late/);
    assert.deepEqual(current('receipts', 'export').split('\n').filter((line) => before.includes(line)), before);
    assert.match(current('receipts', 'verify'), /^10 receipts verified/m);
    assert.match(old('receipts', 'verify'), /^10 receipts verified/m);
  });
}

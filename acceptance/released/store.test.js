// A store that a release made, opened by this checkout.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { home } from '../support.js';
import { billing, commands, pay, skip, stores } from './support.js';

for (const [name, store] of stores) {
  test(`${name} keeps its receipts, counts, approvals, runs and citations`, { skip }, () => {
    const env = home({
      store: store(),
      toolsets: { billing },
      tools: { balance: { budget: 5, cite: true }, send_payment: { approval: true } },
      approvals: { wait: '0s' },
    });
    const [old, current] = commands(env);
    const request = (amount) => pay(old, amount).match(/request (\w+)/)[1];

    assert.match(old('call', 'balance'), /\[REF\|d_1\][^]*1\/5 calls used/);
    old('approvals', 'approve', request(1));
    const waiting = request(2);
    const before = old('receipts', 'export').split('\n').filter((line) => line.includes('"kind":"call"'));
    assert.equal(before.length, 3);
    // Only later releases write a receipt for the approval, so what this checkout adds is counted from here.
    const verified = new RegExp(`^${Number(old('receipts', 'verify').match(/^(\d+) receipts verified/m)[1]) + 6} receipts verified`, 'm');

    assert.match(current('call', 'balance'), /\[REF\|d_2\][^]*2\/5 calls used/);
    assert.match(pay(current, 1), /"amount":1/);
    assert.match(current('approvals', 'deny', waiting, '--reason', 'Too late'), /Denied/);
    assert.match(pay(current, 2), /Too late/);
    assert.deepEqual(current('receipts', 'export').split('\n').filter((line) => before.includes(line)), before);
    assert.match(current('receipts', 'verify'), verified);
    assert.match(old('receipts', 'verify'), verified);
  });
}

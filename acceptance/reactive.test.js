// The official TypeScript client calls a Reactor service, and a script that works with that service's dates.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { home, launcher, root, scratch } from './support.js';

/** The service's class path: its classes, and the jars of Reactor that the build has fetched. */
function compileService() {
  execFileSync(launcher, ['--version']);
  const built = join(root, '.build', readFileSync(join(root, '.build/current'), 'utf8').trim(), 'lib');
  const jars = readdirSync(built).filter((name) => /reactor-core|reactive-streams/.test(name)).map((name) => join(built, name));
  const classes = scratch();
  const source = join(classes, 'Deliveries.java');
  copyFileSync(join(import.meta.dirname, 'Deliveries.java.txt'), source);
  execFileSync('javac', ['-g', '--release', '17', '-cp', jars.join(delimiter), '-d', classes, source]);
  return [classes, ...jars];
}

test('a client runs a reactive service and a script with dates', async (t) => {
  const env = home({
    toolsets: {
      deliveries: { type: 'hook', class: 'acme.Deliveries', classpath: compileService(), allowed_methods: ['book', 'freeDays'], max_items: 3 },
      py: { type: 'python', tools: ['book'] },
    },
  });
  const client = new Client({ name: 'acceptance', version: '1' });
  t.after(() => client.close());
  await client.connect(new StdioClientTransport({ command: launcher, args: ['stdio'], env }));
  const call = async (name, args) => {
    const result = await client.callTool({ name, arguments: args }, undefined, { timeout: 300_000 });
    return { texts: result.content.map((block) => block.text), failed: result.isError };
  };

  assert.deepEqual(await call('book', { day: '2024-02-28' }), { texts: ['{"number":1,"day":"2024-02-28"}'], failed: false });

  const past = await call('book', { day: '2020-01-01' });
  assert.ok(past.failed);
  assert.match(past.texts[0], /That day is past\./);

  const endless = await call('free_days', { from: '2024-02-28' });
  assert.deepEqual(JSON.parse(endless.texts[0]), ['2024-02-28', '2024-02-29', '2024-03-01']);
  assert.match(endless.texts[1], /first 3 items/);

  const script = await call('run_python_code', {
    python_code: [
      'import datetime',
      'day = datetime.date(2024, 1, 31) + datetime.timedelta(days=30)',
      'booking = tools.book(day=day.strftime("%F"))',
      'print(booking["number"], datetime.datetime.fromisoformat(booking["day"]).strftime("%a %F %T"))',
    ].join('\n'),
  });
  assert.match(script.texts[0], /<status>success<\/status>[^]*2 Fri 2024-03-01 00:00:00/);
});

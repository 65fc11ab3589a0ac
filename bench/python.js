import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launcher, scratch } from '../acceptance/support.js';
import { prepared, StdioClient } from './clients.js';
import { descendants, LAUNCHES, median, repeat, row, sleep, timed } from './measure.js';

const SMALL = {
  code: (i) => `import collections, datetime, decimal, json, math, re\njson.dumps([math.floor(2.5), re.sub("a", "b", "a${i}"), str(decimal.Decimal("1.10") * 2)])`,
  expected: '2.20',
};
const FIRST = { code: () => 'import asyncio, csv, json, statistics\njson.dumps(statistics.mean([1, 2]))', expected: '1.5' };
const HEAVY = {
  'a loop of 10 million steps': { code: () => 'def work():\n    total = 0\n    for i in range(10_000_000):\n        total += i % 7\n    return total\nwork()', expected: '29999994' },
  '`fib(30)`': { code: () => 'def fib(n):\n    return n if n < 2 else fib(n - 1) + fib(n - 2)\nfib(30)', expected: '832040' },
};

const run = (client, tool, script, i = 0) => timed(() => client.call(tool, { python_code: script.code(i) }, script.expected));

async function measure(start, tool) {
  const launches = await repeat(LAUNCHES, async () => {
    const begin = performance.now();
    const client = await start();
    await run(client, tool, SMALL);
    const took = performance.now() - begin;
    await client.close();
    return took;
  });
  const client = await start();
  await run(client, tool, SMALL);
  await sleep(5000);
  const figures = { first: median(launches) };
  figures.apart = median(await repeat(21, (i) => sleep(500).then(() => run(client, tool, SMALL, i))));
  figures.together = median(await repeat(21, (i) => run(client, tool, SMALL, i)));
  for (const [name, script] of Object.entries(HEAVY)) {
    figures[name] = median(await repeat(3, () => sleep(1000).then(() => run(client, tool, script))));
  }
  await sleep(10_000);
  figures.memory = Math.max(0, ...descendants(client.child.pid).map((worker) => worker.megabytes));
  if (tool === 'reused') figures.fresh = median(await repeat(5, (i) => run(client, 'fresh', SMALL, i)));
  await client.close();
  return figures;
}

const startPyodide = () => new StdioClient(process.execPath, [join(import.meta.dirname, 'pyodide.js')]);

async function firstResult(start, tool) {
  const begin = performance.now();
  const client = await start();
  await run(client, tool, FIRST);
  const took = performance.now() - begin;
  await client.close();
  return took;
}

async function newHome() {
  const config = { toolsets: { py: { type: 'python', engine: 'graalpy' } } };
  prepared(config);
  const runs = await repeat(5, async () => {
    const folder = scratch();
    writeFileSync(join(folder, 'tollgate.yaml'), JSON.stringify(config));
    const own = await firstResult(() => new StdioClient(launcher, ['stdio'], { ...process.env, TOLLGATE_HOME: folder }).open(), 'run_python_code');
    return [own, await firstResult(startPyodide, 'reused')];
  });
  const [own, peer] = [0, 1].map((side) => median(runs.map((times) => times[side])));
  row("`graalpy`: launch to the first script's result, with a new home", 'ms', { Tollgate: own, Pyodide: peer }, { atMost: 2.5 });
}

export async function python() {
  await newHome();
  const pyodide = await measure(startPyodide, 'reused');
  for (const engine of ['graalpy', 'cpython']) {
    const native = engine === 'cpython';
    const env = prepared({ toolsets: { py: { type: 'python', engine, ...(native && { interpreter: '/usr/bin/python3' }) } } });
    const own = await measure(() => new StdioClient(launcher, ['stdio'], env).open(), 'run_python_code');
    row(`\`${engine}\`: launch to the first script's result`, 'ms', { Tollgate: own.first, Pyodide: pyodide.first }, { atMost: native ? 0.6 : 1.5 });
    row(`\`${engine}\`: a small script, calls 0.5 s apart`, 'ms', { Tollgate: own.apart, 'fresh Pyodide': pyodide.fresh }, { atMost: 0.02 });
    row(`\`${engine}\`: the same, back to back`, 'ms', { Tollgate: own.together, 'fresh Pyodide': pyodide.fresh, 'reused Pyodide': pyodide.together }, { against: 'fresh Pyodide', atMost: native ? 0.003 : undefined });
    for (const name of Object.keys(HEAVY)) {
      row(`\`${engine}\`: ${name}`, 'ms', { Tollgate: own[name], Pyodide: pyodide[name] }, { atMost: native ? 1 : undefined });
    }
    row(`\`${engine}\`: resident memory of an idle worker`, 'MB', { Tollgate: own.memory }, { atMost: native ? undefined : 450 });
  }
}

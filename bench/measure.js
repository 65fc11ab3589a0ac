// Statistics, and the rows of the table.
import { readdirSync, readFileSync } from 'node:fs';

export const LAUNCHES = Number(process.env.LAUNCHES ?? 9);

export const quantile = (values, share) => [...values].sort((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
export const median = (values) => quantile(values, 0.5);
export const sleep = (millis) => new Promise((done) => setTimeout(done, millis));

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function repeat(count, work) {
  const results = [];
  for (let i = 0; i < count; i++) results.push(await work(i));
  return results;
}

export const show = (value, unit) => `${Number(value.toPrecision(3)).toLocaleString('en')} ${unit}`.trim();
export const note = (measure, text) => console.log(`| ${measure} | ${text} | | | |`);

/**
 * One row. `values` holds Tollgate's figure and the peers'. The ratio is to `against`, or else to the best peer;
 * without peers, the target applies to the figure itself.
 */
export function row(measure, unit, { Tollgate: own, ...peers }, { against, atMost, atLeast } = {}) {
  const others = Object.values(peers);
  const ratio = others.length ? own / (against ? peers[against] : (atLeast ? Math.max : Math.min)(...others)) : own;
  const limit = atMost ?? atLeast;
  const target = limit ? `${atMost ? '≤' : '≥'} ${limit}${others.length ? '' : ` ${unit}`}${against ? ` × ${against}` : ''}: ${(atMost ? ratio <= limit : ratio >= limit) ? 'met' : '**missed**'}` : '';
  const listed = Object.entries(peers).map(([name, value]) => `${name} ${show(value, unit)}`).join(', ');
  console.log(`| ${measure} | ${show(own, unit)} | ${listed} | ${others.length ? Number(ratio.toPrecision(ratio < 1 ? 2 : 3)) : ''} | ${target} |`);
}

const status = (pid, field) => Number(readFileSync(`/proc/${pid}/status`, 'utf8').match(new RegExp(`${field}:\\s+(\\d+)`))?.[1] ?? 0);
export const megabytes = (pid, field = 'VmRSS') => (status(pid, field) * 1024) / 1e6;
export const threads = (pid) => status(pid, 'Threads');
export const openFiles = (pid) => readdirSync(`/proc/${pid}/fd`).length;

/** The processes below one, as they are now. */
export function descendants(pid) {
  const all = readdirSync('/proc').filter((name) => /^\d+$/.test(name)).flatMap((name) => {
    try {
      return [{ pid: Number(name), parent: status(name, 'PPid'), command: readFileSync(`/proc/${name}/comm`, 'utf8').trim(), megabytes: megabytes(name) }];
    } catch {
      return [];
    }
  });
  const below = (parent) => all.filter((process) => process.parent === parent).flatMap((child) => [child, ...below(child.pid)]);
  return below(pid);
}

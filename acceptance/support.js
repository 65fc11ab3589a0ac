// What the acceptance tests and the benchmarks share: scratch folders, servers and the Chinook database.
import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

process.setMaxListeners(0);

export const root = resolve(import.meta.dirname, '..');
export const launcher = join(root, 'tollgate');
export const chinook = resolve(root, '../shared/data/chinook');

/** A reason to skip a test, or false. In CI nothing may be missing. */
export function lacking(needs) {
  const missing = Object.keys(needs).filter((what) => !needs[what]);
  if (missing.length && process.env.CI === 'true') throw new Error(`This test needs ${missing.join(' and ')}.`);
  return missing.length > 0 && `This test needs ${missing.join(' and ')}.`;
}

export const onPath = (name) => process.env.PATH.split(':').map((folder) => join(folder, name)).find(existsSync);

export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'tollgate-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The environment of a new home with this config. Caches are shared between homes, as they take seconds to make. */
export function home(config, folder = scratch()) {
  const cache = join(root, '.build/test-cache');
  mkdirSync(cache, { recursive: true });
  symlinkSync(cache, join(folder, 'cache'));
  writeFileSync(join(folder, 'tollgate.yaml'), JSON.stringify(config));
  return { ...process.env, TOLLGATE_HOME: folder };
}

/** Starts a server, and waits for the first URL that it prints. */
export async function listen(command, args, env) {
  const child = spawn(command, args, { env });
  const exited = once(child, 'exit');
  process.once('exit', () => child.kill('SIGKILL'));
  let log = '';
  const url = await new Promise((found, failed) => {
    const read = (chunk) => {
      log = (log + chunk).slice(-100_000);
      const match = log.match(/(http:\/\/127\.0\.0\.1:\S+)\s/);
      if (match) found(match[1]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    exited.then(() => failed(new Error(`The server stopped:\n${log}`)), failed);
  });
  return { url, child, log: () => log, stop: () => (child.kill(), exited) };
}

/** A new PostgreSQL database, on the server that the tests use. */
export function postgres() {
  const admin = new URL(process.env.TOLLGATE_TEST_POSTGRES.replace(/^jdbc:/, ''));
  const name = `tollgate_${randomUUID().replaceAll('-', '')}`;
  const address = (database) => `postgres://${admin.searchParams.get('user')}:${admin.searchParams.get('password')}@${admin.host}/${database}`;
  const psql = (database, input) => execFileSync('psql', ['-qAt', '-v', 'ON_ERROR_STOP=1', address(database)], { input, encoding: 'utf8' });
  psql('postgres', `CREATE DATABASE ${name}`);
  process.once('exit', () => psql('postgres', `DROP DATABASE ${name} WITH (FORCE)`));
  return { url: address(name), sql: (text) => psql(name, text) };
}

export function chinookInPostgres() {
  const database = postgres();
  database.sql(`${readFileSync(join(chinook, 'Chinook_PostgreSql.sql'), 'utf8').replace(/^(DROP DATABASE|CREATE DATABASE|\\c) .*$/gm, '')}\nANALYZE;`);
  return database;
}

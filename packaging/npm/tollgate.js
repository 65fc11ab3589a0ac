#!/usr/bin/env node
// Starts the bundle in this platform's package, on this process's own standard streams.
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { constants } from 'node:os';

const require = createRequire(import.meta.url);
const { name, optionalDependencies } = require('./package.json');

function fail(message) {
  console.error(`tollgate: ${message}`);
  process.exit(2);
}

function findLauncher() {
  const platform = `${process.platform}-${process.arch}`;
  const wanted = `${name}-${platform}`;
  if (!(wanted in optionalDependencies)) {
    fail(`there is no package for ${platform}. Use Tollgate's portable archive, with Java 17 or newer.`);
  }
  try {
    return require.resolve(`${wanted}/tollgate`);
  } catch {
    return fail(`the package ${wanted} is not installed. Install it beside ${name}, without --omit=optional. On Linux it needs glibc.`);
  }
}

const command = ['/bin/sh', findLauncher(), ...process.argv.slice(2)];

if (process.env.npm_lifecycle_event === 'npx') {
  // npx passes a signal only to the shell that it has put between us, and Debian's then dies without a word.
  const parent = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid !== parent) {
      clearInterval(watch);
      server.kill();
    }
  }, 250);
} else {
  // From Node.js 22.15 the server takes this process's place, so that even SIGKILL reaches it.
  process.execve?.(command[0], command, process.env);
}

const server = spawn(command[0], command.slice(1), { stdio: 'inherit' });
for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP', 'SIGQUIT']) {
  process.on(signal, () => server.kill(signal));
}
server.on('error', (error) => fail(`${command[1]} did not start: ${error.message}`));
server.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));

// Runs the released jars in TOLLGATE_TEST_RELEASED, and this checkout's, on one home. See .ci/compatibility.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { lacking, postgres, root } from '../support.js';

const released = process.env.TOLLGATE_TEST_RELEASED;

export const skip = lacking({ 'the released jars': released, PostgreSQL: process.env.TOLLGATE_TEST_POSTGRES });
export const stores = [['SQLite', () => undefined], ['PostgreSQL', () => postgres().url]];
export const billing = { type: 'hook', class: 'dev.tollgate.server.internal.example.Billing', allowed_methods: ['balance', 'sendPayment'] };

/** The release's command line and this checkout's. Each gives all that it printed. */
export const commands = (env) => [released, join(root, 'server/target/lib')].map((lib) => (...args) => {
  const java = ['-XX:TieredStopAtLevel=1', '-cp', join(lib, '*'), 'dev.tollgate.server.internal.cli.Main'];
  const { stdout, stderr } = spawnSync('java', [...java, '--run', 'march', ...args], { env, encoding: 'utf8' });
  return stdout + stderr;
});

export const pay = (tollgate, amount) => tollgate('call', 'send_payment', JSON.stringify({ to: 'Kame Tea', amount }));

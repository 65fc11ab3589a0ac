// MCP's own conformance suite. Every check of every server scenario must pass, unless left-out.json says why not.
import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { listen, root, scratch } from './support.js';

const suite = join(import.meta.dirname, 'node_modules/.bin/conformance');
const leftOut = Object.values(JSON.parse(readFileSync(join(import.meta.dirname, 'left-out.json'), 'utf8'))).flat();
const scenarios = [...execFileSync(suite, ['list', '--server'], { encoding: 'utf8' }).matchAll(/- (\S+) \[(.*)]/g)];

describe('conformance', () => {
  let server;

  before(async () => {
    const classpath = `${root}/server/target/test-classes:${root}/server/target/lib/*`;
    server = await listen('java', ['-cp', classpath, 'dev.tollgate.server.ConformanceServer'], { ...process.env, TOLLGATE_HOME: scratch() });
  });
  after(() => server.stop());

  test('every scenario that is left out exists', () => {
    assert.deepEqual(leftOut.filter((entry) => !scenarios.some(([, name]) => entry.split(':')[0] === name)), []);
  });

  for (const [, name, versions] of scenarios.filter(([, scenario]) => !leftOut.includes(scenario))) {
    for (const version of versions.split(',').filter((given) => !/^2025-0|^2024/.test(given))) {
      test(`${name}, on ${version}`, async () => {
        const output = scratch();
        await new Promise((done) => execFile(suite, ['server', '--url', server.url, '--scenario', name, '--spec-version', version, '-o', output], done));
        const checks = JSON.parse(readFileSync(join(output, readdirSync(output)[0], 'checks.json'), 'utf8'));
        const failed = checks.filter((check) => ['FAILURE', 'WARNING'].includes(check.status) && !leftOut.includes(`${name}:${check.id}`));
        assert.deepEqual(failed.map((check) => `${check.id}: ${check.errorMessage}`), []);
        assert.ok(checks.some((check) => check.status === 'SUCCESS'));
      });
    }
  }
});

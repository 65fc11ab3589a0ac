// Real MCP servers behind the gate. The judge is the same server, called directly by the same client.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { home, listen, scratch } from './support.js';
import { connect, error, eventually, here, node, real, text } from './upstreams/support.js';

const EVERYTHING = ['echo', 'get-*', 'toggle-simulated-logging', 'trigger-long-running-operation', 'trigger-elicitation-request'];
const CALLS = [
  ['echo', { message: 'żółw \u{1F422}\n"quoted"' }], ['get-sum', { a: 0.1, b: 2 }], ['get-tiny-image', {}],
  ['get-annotated-message', { messageType: 'error', includeImage: true }], ['get-resource-links', { count: 3 }],
  ['get-resource-reference', { resourceType: 'Text', resourceId: 1 }], ['get-resource-reference', { resourceType: 'Blob', resourceId: 2 }],
  ['get-resource-reference', { resourceType: 'Text', resourceId: -1 }], ['get-structured-content', { location: 'Chicago' }],
];

/** Without the gate's own meta, and the time that the server writes into its resources. */
function comparable({ content, structuredContent, isError }) {
  const plain = JSON.stringify({ content, structuredContent, isError: Boolean(isError) }, (key, value) => (key === 'blob' ? atob(value) : value));
  return JSON.parse(plain.replace(/\d+:\d+:\d+/g, ''));
}

for (const modern of [false, true]) {
  describe(`other servers, for a client of ${modern ? '2026-07-28' : '2025-11-25'}`, () => {
    const folder = scratch();
    let direct, client, older, newer;

    before(async () => {
      older = await listen(process.execPath, ['--import', here('loopback.js'), real('everything'), 'streamableHttp'], { PORT: '0' });
      newer = await listen(process.execPath, [here('modern.js'), '--http'], {});
      direct = await connect({}, { command: process.execPath, args: [real('everything')] });
      const env = home({
        toolsets: {
          local: node([real('everything')], { allowed_tools: EVERYTHING, env: { GREETING: 'hello', API_TOKEN: 'the-token-of-the-child' }, start_timeout: '2m' }),
          far: { type: 'mcp', url: older.url, prefix: 'far_', allowed_tools: EVERYTHING, trust_annotations: true, start_timeout: '2m' },
          fresh: node([here('modern.js')], { prefix: 'fresh_', start_timeout: '2m' }),
          web: { type: 'mcp', url: newer.url, prefix: 'web_', allowed_tools: ['*'], headers: { Authorization: 'Bearer the-token-of-the-site' }, start_timeout: '2m' },
          files: node([real('filesystem'), folder], { allowed_tools: ['read_text_file', 'write_file', 'list_directory'], rename: { write_file: 'save' }, start_timeout: '2m' }),
          memory: node([real('memory')], { env: { MEMORY_FILE_PATH: join(folder, 'memory.jsonl') }, start_timeout: '2m' }),
          thinking: node([real('sequential-thinking')], { start_timeout: '2m' }),
          py: { type: 'python', engine: 'cpython', interpreter: '/usr/bin/python3', tools: ['save', 'read_text_file', 'create_entities', 'read_graph', 'sequentialthinking', 'get-tiny-image'] },
        },
        tools: { save: { description: 'Saves a note.', budget: 2 }, list_directory: { enabled: false } },
        policy: { rules: [{ tools: ['save'], when: 'args.path.endsWith(".sh")', effect: 'deny' }] },
      });
      client = await connect({ ...env, NOT_FOR_CHILDREN: 'x' }, { modern });
    });

    after(async () => {
      await Promise.all([client?.close(), direct?.close()]);
      await Promise.all([older?.stop(), newer?.stop()]);
    });

    test('lists and calls only allowed tools, with their own names and schemas', async () => {
      const { tools } = await client.listTools();
      const ours = (name) => tools.find((tool) => tool.name === name);
      for (const theirs of (await direct.listTools()).tools.filter(({ name }) => CALLS.some(([called]) => called === name))) {
        for (const key of ['title', 'description', 'inputSchema', 'outputSchema']) assert.deepEqual(ours(theirs.name)[key], theirs[key]);
        assert.equal(ours(theirs.name).annotations.readOnlyHint, false);
        assert.equal(ours(`far_${theirs.name}`).annotations.readOnlyHint, theirs.annotations.readOnlyHint);
      }
      assert.equal(ours('save').description, 'Saves a note.');
      for (const hidden of ['toggle-subscriber-updates', 'write_file', 'list_directory']) {
        assert.equal(ours(hidden), undefined);
        await assert.rejects(client.call(hidden), /There is no tool/);
      }
    });

    test('gives every kind of result unchanged', async () => {
      for (const [name, args] of CALLS) {
        const expected = comparable(await direct.call(name, args));
        for (const prefix of ['', 'far_']) assert.deepEqual(comparable(await client.call(prefix + name, args)), expected, prefix + name);
      }
    });

    test('gives a child little of the environment, and shows no secret', async () => {
      const env = JSON.parse(text(await client.call('get-env')));
      assert.deepEqual([env.GREETING, env.API_TOKEN, env.NOT_FOR_CHILDREN, env.TOLLGATE_HOME], ['hello', '[secret]', undefined, undefined]);
      assert.equal(JSON.parse(text(await client.call('web_state'))).headers.authorization, 'Bearer [secret]');
    });

    test('passes progress to the call that it belongs to', async () => {
      await Promise.all([['', 3], ['', 5], ['far_', 4]].map(async ([prefix, steps]) => {
        const heard = [];
        const params = { name: `${prefix}trigger-long-running-operation`, arguments: { duration: 1, steps } };
        const options = { onprogress: ({ progress, total }) => heard.push([progress, total]) };
        await (modern ? client.callTool(params, options) : client.callTool(params, undefined, options));
        assert.deepEqual(heard.slice(0, 2), [[1, steps], [2, steps]]);
      }));
    });

    test("passes a question to the user, whichever era the server speaks", async () => {
      client.answer = { action: 'accept', content: { name: 'Ada' } };
      for (const prefix of ['', 'far_']) assert.match(text(await client.call(`${prefix}trigger-elicitation-request`)), /Name: Ada/);
      await direct.call('trigger-elicitation-request');
      assert.deepEqual(client.asked[0].requestedSchema, direct.asked[0].requestedSchema);
      for (const prefix of ['fresh_', 'web_']) assert.equal(text(await client.call(`${prefix}deploy`, { region: 'Łódź\r\nX: 1' })), 'Ada deployed to Łódź\r\nX: 1');
      client.answer = { action: 'decline' };
      assert.equal(text(await client.call('web_deploy', { region: 'eu' })), 'not deployed');
    });

    test('passes a cancellation on', async () => {
      for (const prefix of ['fresh_', 'web_']) {
        const state = async () => JSON.parse(text(await client.call(`${prefix}state`)));
        const abort = new AbortController();
        const params = { name: `${prefix}wait`, arguments: {} };
        const waiting = assert.rejects(modern ? client.callTool(params, abort) : client.callTool(params, undefined, abort));
        await eventually('the call arrives', async () => (await state()).waiting);
        abort.abort();
        await waiting;
        await eventually('the server hears of it', async () => (await state()).cancelled);
      }
    });

    if (!modern) {
      test('passes a log message on, and tells of new tools', async () => {
        await client.setLoggingLevel('debug');
        await client.call('toggle-simulated-logging');
        await client.call('trigger-long-running-operation', { duration: 5.5, steps: 1 });
        await client.call('toggle-simulated-logging');
        assert.match(client.heard.find(({ method }) => method === 'notifications/message').params.data, /level.message/i);
        for (const prefix of ['fresh_', 'web_']) {
          client.heard.length = 0;
          await client.call(`${prefix}grow`);
          await eventually('a notice', () => client.heard.some(({ method }) => method === 'notifications/tools/list_changed'));
          assert.equal(text(await client.call(`${prefix}grown`)), 'new');
        }
      });

      test('reconnects to a server that was restarted', async () => {
        const { port } = new URL(older.url);
        older.child.kill('SIGKILL');
        await older.stop();
        assert.equal(error(await client.call('far_echo', { message: 'x' })), 'unavailable');
        older = await listen(process.execPath, ['--import', here('loopback.js'), real('everything'), 'streamableHttp'], { PORT: port });
        await eventually('it answers', async () => text(await client.call('far_echo', { message: 'back' })) === 'Echo: back');
      });
    }

    test('holds rules and budgets, for scripts too', async () => {
      assert.equal(error(await client.call('save', { path: join(folder, 'a.sh'), content: '' })), 'denied');
      const result = await client.call('run_python_code', { python_code: `
tools.save(path="${folder}/note", content="Kame Tea")
name = tools.read_text_file(path="${folder}/note")["content"]
tools.create_entities(entities=[{"name": name, "entityType": "shop", "observations": []}])
step = tools.sequentialthinking(thought="Hm", nextThoughtNeeded=False, thoughtNumber=1, totalThoughts=1)
print(tools.read_graph()["entities"][0]["name"], step["thoughtNumber"], [block["type"] for block in tools.get_tiny_image()])` });
      assert.match(text(result), /Kame Tea 1 \['text', 'image', 'text'\][^]*save: 1\/2 calls used/);
    });
  });
}

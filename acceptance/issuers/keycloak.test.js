// A real Keycloak issues the tokens, set up as docs/oauth.md says, and the official client finds it by itself.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { after, before, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client, ClientCredentialsProvider, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { home, lacking, launcher, listen } from '../support.js';

const SECRET = 'only-for-tests';
const address = process.env.TOLLGATE_TEST_KEYCLOAK;

describe('Keycloak', { skip: lacking({ "a Keycloak's URL, with its admin's name and password, in TOLLGATE_TEST_KEYCLOAK": address }) }, () => {
  const realm = `tollgate-${randomUUID()}`;
  let keycloak, issuer, resource, server;

  async function token(name, form) {
    const response = await fetch(`${keycloak.origin}/realms/${name}/protocol/openid-connect/token`, { method: 'POST', body: new URLSearchParams(form) });
    assert.equal(response.status, 200);
    return (await response.json()).access_token;
  }
  const adminToken = () => token('master', { grant_type: 'password', client_id: 'admin-cli', username: keycloak.username, password: keycloak.password });
  const agentToken = (client) => token(realm, { grant_type: 'client_credentials', client_id: client, client_secret: SECRET, scope: 'mcp' });

  async function admin(method, path, body) {
    const headers = { Authorization: `Bearer ${await adminToken()}`, 'Content-Type': 'application/json' };
    const response = await fetch(`${keycloak.origin}/admin/realms${path}`, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    assert.ok(response.ok, text);
    return text && JSON.parse(text);
  }

  async function eventually(seconds, attempt) {
    for (const end = Date.now() + seconds * 1000; Date.now() < end; await sleep(500)) {
      try {
        return await attempt();
      } catch {
        // The last attempt, below, reports its failure.
      }
    }
    return attempt();
  }

  const initialize = (bearer) => fetch(resource, {
    method: 'POST',
    headers: { Authorization: `Bearer ${bearer}`, 'Content-Type': 'application/json', Accept: 'application/json' },
    body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'initialize', params: { protocolVersion: '2025-11-25', capabilities: {} } }),
  });

  async function connect(t, options) {
    const client = new Client({ name: 'acceptance', version: '1' });
    t.after(() => client.close());
    await client.connect(new StreamableHTTPClientTransport(new URL(resource), options));
    return client;
  }

  before(async () => {
    keycloak = new URL(address);
    issuer = `${keycloak.origin}/realms/${realm}`;
    const spare = createServer().listen(0, '127.0.0.1');
    await once(spare, 'listening');
    const { port } = spare.address();
    spare.close();
    resource = `http://127.0.0.1:${port}/mcp`;
    const roles = { realm: ['analyst'], client: ['payer'], spaced: ['Former Admins'], admins: ['Admins'], scoped: ['payments'] };
    server = await listen(launcher, ['streamable-http', '--port', String(port)], home({
      toolsets: Object.fromEntries(Object.keys(roles).map((name) => [name, { type: 'time', prefix: `${name}_` }])),
      tools: Object.fromEntries(Object.entries(roles).map(([name, needed]) => [`${name}_*`, { roles: needed }])),
      http: {
        oauth: {
          issuer, resource, required_scopes: ['mcp'], step_up_scopes: ['payments'],
          roles_claim: ['realm_access.roles', 'resource_access.mcp.example.roles', 'team'],
        },
      },
    }));

    await eventually(300, adminToken);
    await admin('POST', '', { realm, enabled: true });
    const mapper = (type, config) => ({ name: type, protocol: 'openid-connect', protocolMapper: type, config: { ...config, 'access.token.claim': 'true' } });
    for (const name of ['mcp', 'payments']) {
      await admin('POST', `/${realm}/client-scopes`, { name, protocol: 'openid-connect', attributes: { 'include.in.token.scope': 'true' } });
    }
    const agent = (clientId, audience) => ({
      clientId, secret: SECRET, serviceAccountsEnabled: true, defaultClientScopes: ['basic', 'roles'], optionalClientScopes: ['mcp', 'payments'],
      protocolMappers: [
        mapper('oidc-audience-mapper', { 'included.custom.audience': audience }),
        mapper('oidc-hardcoded-claim-mapper', { 'claim.name': 'team', 'claim.value': 'Former Admins' }),
      ],
    });
    await admin('POST', `/${realm}/partialImport`, {
      ifResourceExists: 'OVERWRITE',
      clients: [{ clientId: 'mcp.example' }, agent('agent', resource), agent('stranger', 'https://other.example/mcp')],
      roles: { realm: [{ name: 'analyst' }], client: { 'mcp.example': [{ name: 'payer' }] } },
      users: ['agent', 'stranger'].map((client) => ({
        username: `service-account-${client}`, enabled: true, serviceAccountClientId: client,
        realmRoles: ['analyst'], clientRoles: { 'mcp.example': ['payer'] },
      })),
    });
  });

  after(async () => {
    await server?.stop();
    await admin('DELETE', `/${realm}`);
  });

  test('a client that knows only the endpoint gets a token, and sees the tools of its realm and client roles', async (t) => {
    const client = await connect(t, { authProvider: new ClientCredentialsProvider({ clientId: 'agent', clientSecret: SECRET, expectedIssuer: issuer }) });
    const { tools } = await client.listTools();
    assert.deepEqual([...new Set(tools.map((tool) => tool.name.split('_')[0]))], ['realm', 'client', 'spaced', 'scoped']);
    assert.equal((await client.callTool({ name: 'client_get_current_time', arguments: {} })).isError, false);
  });

  test('a client steps up to the scope that a tool needs', async (t) => {
    const authProvider = new ClientCredentialsProvider({ clientId: 'agent', clientSecret: SECRET, expectedIssuer: issuer });
    const client = await connect(t, { authProvider });
    assert.doesNotMatch(authProvider.tokens().scope, /payments/);
    assert.equal((await client.callTool({ name: 'scoped_get_current_time', arguments: {} })).isError, false);
    assert.match(authProvider.tokens().scope, /payments/);
  });

  test('a token for another service is refused', async () => {
    const response = await initialize(await agentToken('stranger'));
    assert.equal(response.status, 401);
    assert.match(await response.text(), /not meant for this server/);
  });

  test('a new key is picked up, and the one that it replaces is dropped', async () => {
    const old = await agentToken('agent');
    assert.equal((await initialize(old)).status, 200);
    const [key] = await admin('GET', `/${realm}/components?name=rsa-generated`);
    const { parentId, providerId, providerType } = key;
    await admin('POST', `/${realm}/components`, { name: 'next', parentId, providerId, providerType, config: { priority: ['200'] } });
    await admin('DELETE', `/${realm}/components/${key.id}`);
    const fresh = await agentToken('agent');
    await eventually(15, async () => assert.equal((await initialize(fresh)).status, 200));
    assert.equal((await initialize(old)).status, 401);
  });
});

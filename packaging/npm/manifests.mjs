// Writes the package.json of an edition's launcher and of its package for one platform.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PLATFORMS = ['linux-x64', 'linux-arm64', 'darwin-x64', 'darwin-arm64'];

const [folder, edition, version, platform] = process.argv.slice(2);
const name = edition.replace('tollgate', 'tollgate-mcp');
const [os, cpu] = platform.split('-');
const write = (part, manifest) => writeFileSync(join(folder, part, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);

write('launcher', {
  name,
  version,
  description: `An MCP server for Java services${edition === 'tollgate' ? ', SQL and Python' : ' and SQL'}, behind one gate.`,
  license: 'Apache-2.0',
  type: 'module',
  bin: { tollgate: 'tollgate.js' },
  engines: { node: '>=18' },
  optionalDependencies: Object.fromEntries(PLATFORMS.map((each) => [`${name}-${each}`, version])),
});

write('platform', {
  name: `${name}-${platform}`,
  version,
  description: `The jars and the JDK of ${name} for ${platform}.`,
  license: 'SEE LICENSE IN docs/install.md',
  os: [os],
  cpu: [cpu],
  ...(os === 'linux' && { libc: ['glibc'] }),
  preferUnplugged: true,
});

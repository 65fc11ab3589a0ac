import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { launcher } from '../acceptance/support.js';
import { prepared, StdioClient } from './clients.js';
import { median, repeat, row, timed } from './measure.js';

/** IMAGE adds the same rows for a container. */
export async function shell() {
  for (const image of new Set([undefined, process.env.IMAGE])) {
    const client = await new StdioClient(launcher, ['stdio'], prepared({ toolsets: { sh: { type: 'shell', image } } })).open();
    const pair = async () => [
      await timed(() => client.call('run_command', { command: 'true' }, '"exit_code":0')),
      await timed(() => promisify(execFile)('bash', ['-c', 'true'])),
    ];
    await repeat(image ? 3 : 30, pair);
    const pairs = await repeat(image ? 21 : 101, pair);
    const [own, host] = [0, 1].map((side) => median(pairs.map((times) => times[side])));
    const where = image ? 'a container' : 'bubblewrap';
    row(`A warm \`true\` in ${where}`, 'ms', { Tollgate: own, "the host's bash": host });
    row(`What ${where} and the gate add`, 'ms', { Tollgate: own - host }, { atMost: 50 });
    await client.close();
  }
}

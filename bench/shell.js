import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { launcher } from '../acceptance/support.js';
import { prepared, StdioClient } from './clients.js';
import { median, repeat, row, sleep, timed } from './measure.js';

/** IMAGE adds the same rows for a container. */
export async function shell() {
  for (const image of new Set([undefined, process.env.IMAGE])) {
    const client = await new StdioClient(launcher, ['stdio'], prepared({ toolsets: { sh: { type: 'shell', image } } })).open();
    const sandboxed = () => client.call('run_command', { command: 'true' }, '"exit_code":0');
    const direct = () => promisify(execFile)('bash', ['-c', 'true']);
    await repeat(image ? 3 : 30, sandboxed);
    for (const [pace, pause] of [['calls 0.5 s apart', 500], ['back to back', 0]]) {
      const measure = async (work) => median(await repeat(image ? 7 : 21, () => sleep(pause).then(() => timed(work))));
      const own = await measure(sandboxed);
      const host = await measure(direct);
      const name = `${image ? 'A container' : 'bubblewrap'}: a warm \`true\`, ${pace}`;
      row(name, 'ms', { Tollgate: own, "the host's bash": host });
      row(`${name}, over the host's`, 'ms', { Tollgate: own - host }, { atMost: 50 });
    }
    await client.close();
  }
}

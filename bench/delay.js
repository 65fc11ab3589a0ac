// A worker that relays connections, and holds back what goes to the far end.
import { connect, createServer } from 'node:net';
import { parentPort, workerData } from 'node:worker_threads';

const { host, port, millis } = workerData;
const relay = createServer({ noDelay: true }, (near) => {
  const far = connect({ host, port, noDelay: true });
  near.on('data', (chunk) => setTimeout(() => far.write(chunk), millis));
  far.pipe(near);
  for (const end of [near, far]) end.on('error', () => {}).on('close', () => (near.destroy(), far.destroy()));
}).listen(0, '127.0.0.1', () => parentPort.postMessage(relay.address().port));

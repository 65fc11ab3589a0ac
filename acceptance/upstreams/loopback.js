// Loaded with --import: makes a server that would listen on every address listen on loopback, and prints where.
import { Server } from 'node:net';

const { listen } = Server.prototype;
Server.prototype.listen = function onLoopback(port, done) {
  this.once('listening', () => console.log(`http://127.0.0.1:${this.address().port}/mcp`));
  return listen.call(this, Number(port), '127.0.0.1', done);
};

import { cpus, totalmem } from 'node:os';
import { csv } from './csv.js';
import { gate } from './gate.js';
import { growth } from './growth.js';
import { python } from './python.js';
import { relay } from './relay.js';
import { replicas } from './replicas.js';
import { rows } from './rows.js';
import { shell } from './shell.js';
import { soak } from './soak.js';
import { http, sql } from './sql.js';

const PARTS = { sql, http, python, shell, gate, relay, replicas, csv, rows, growth, soak };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : ['sql', 'http', 'python', 'shell', 'gate', 'relay', 'replicas', 'csv'];
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no part "${unknown}". The parts are: ${Object.keys(PARTS).join(', ')}.`);

console.log(`${cpus().length} cores (${cpus()[0].model}), ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}\n`);
console.log('| Measure | Tollgate | Peers | Ratio | Target |\n| --- | --- | --- | --- | --- |');
for (const name of chosen) await PARTS[name]();
process.exit();

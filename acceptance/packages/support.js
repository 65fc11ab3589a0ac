// What the tests of the packages share. They start from the folders that packaging/bundle has made.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { onPath, root } from '../support.js';

export const dist = join(root, 'target/dist');
export const bundles = { 'the folders of packaging/bundle': existsSync(join(dist, 'tollgate/lib/python')) };

/** The files that packaging/pack writes. */
export const pack = (form, edition) => execFileSync(join(root, 'packaging/pack'), [form, edition], { encoding: 'utf8' })
  .trim().split('\n').map((file) => join(dist, file));

/** The environment of a new user, whose PATH has only the launcher's few programs and these, and whose JAVA_HOME is wrong. */
export function withoutJava(folder, programs = []) {
  const bin = join(folder, 'bin');
  mkdirSync(bin);
  for (const name of ['sh', 'cksum', 'date', 'touch', 'ls', 'readlink', 'dirname', ...programs]) symlinkSync(onPath(name), join(bin, name));
  return { PATH: bin, HOME: folder, JAVA_HOME: '/nonexistent', LANG: 'C' };
}

/** Has the JVM say where its classes come from. */
export const CLASS_LOG = '-Xlog:class+load:stderr:none';
export const usedCache = (stderr) => stderr.includes('cli.Main source: shared objects file');
export const textOf = (result) => result.content.map(({ text }) => text).join('\n');

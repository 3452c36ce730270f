import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, openSync, readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import mysql from 'mysql2/promise';
import { onTestFailed, onTestFinished } from 'vitest';
import { scratchFolder } from '../support/databases.js';
import { freePort } from '../support/deployment.js';

/** Servers often live in sbin, which only root has on its path. */
const PATH = `${process.env.PATH}:/usr/sbin:/usr/local/sbin`;

export const TOLLGRAPH = [process.execPath, '--max-old-space-size=512', resolve('dist/cli/main.js')];

export async function until(what, isDone, seconds = 120) {
  const deadline = Date.now() + seconds * 1000;
  let failure = '';
  while (Date.now() < deadline) {
    try {
      if (await isDone()) return;
    } catch (error) {
      failure = error.message;
    }
    await sleep(100);
  }
  throw new Error(`Gave up waiting until ${what}. ${failure}`);
}

/** A process that this test starts, may end and start again, and ends when it finishes. */
export function managed(name, [command, ...args], env, isReady, crashSignal = 'SIGKILL') {
  const folder = scratchFolder();
  const logFile = join(folder, 'output.log');
  const log = openSync(logFile, 'a');
  let child, exited;
  const self = {
    name,
    output: () => readFileSync(logFile, 'utf8'),
    pid: () => child.pid,
    async start() {
      child = spawn(command, args, { cwd: folder, env: { PATH, ...env }, stdio: ['ignore', log, log] });
      exited = once(child, 'exit');
      const crashed = exited.then(([code]) =>
        Promise.reject(new Error(`${name} exited with ${code}:\n${self.output().slice(-2000)}`)),
      );
      crashed.catch(() => {});
      await Promise.race([until(`${name} is ready`, isReady), crashed]);
      return self;
    },
    isRunning: () => child.exitCode === null && child.signalCode === null,
    async end(signal = crashSignal) {
      child?.kill(signal);
      return exited;
    },
  };
  onTestFinished(() => self.end());
  onTestFailed(
    () => void process.stderr.write(`The last words of ${name}:\n${self.output().slice(-1500)}\n`),
  );
  return self;
}

export function tollgraph(name, args, env, launcher = []) {
  const url = `http://127.0.0.1:${env.PORT}`;
  return Object.assign(
    managed(name, [...launcher, ...TOLLGRAPH, ...args], env, async () => (await fetch(`${url}/readyz`)).ok),
    { url },
  );
}

export async function startMariadb(extraOptions = []) {
  const folder = scratchFolder();
  const data = join(folder, 'data');
  mkdirSync(data);
  const common = ['--no-defaults', `--datadir=${data}`, `--user=${userInfo().username}`];
  execFileSync(
    'mariadb-install-db',
    [...common, '--auth-root-authentication-method=normal', '--skip-test-db'],
    { env: { PATH }, stdio: 'ignore' },
  );
  const port = await freePort();
  const server = `mysql://root@127.0.0.1:${port}`;
  const options = [
    `--port=${port}`,
    '--bind-address=127.0.0.1',
    `--socket=${folder}/socket`,
    `--pid-file=${folder}/pid`,
    '--max-connections=400',
    ...extraOptions,
  ];
  const mariadb = managed('MariaDB', ['mariadbd', ...common, ...options], {}, async () => {
    const connection = await mysql.createConnection(server);
    return connection.query('CREATE DATABASE IF NOT EXISTS tollgraph').finally(() => connection.end());
  });
  return Object.assign(await mariadb.start(), { url: `${server}/tollgraph` });
}

export async function startRedis() {
  const port = String(await freePort());
  const answers = () =>
    execFileSync('redis-cli', ['-p', port, 'ping'], { env: { PATH }, stdio: 'pipe' }).includes('PONG');
  const redis = managed(
    'Redis',
    ['redis-server', '--bind', '127.0.0.1', '--port', port, '--save', ''],
    {},
    answers,
  );
  return Object.assign(await redis.start(), { url: `redis://127.0.0.1:${port}` });
}
